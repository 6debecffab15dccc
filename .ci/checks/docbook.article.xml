<?xml version="1.0" encoding="UTF-8"?>
<article id="tides" lang="en">
  <articleinfo>
    <title>Keeping a Tide Gauge Honest</title>
    <subtitle>Notes for a small harbour</subtitle>
    <corpauthor>The Harbour Office</corpauthor>
    <copyright><year>2024</year><year>2025</year><holder>The Harbour Office</holder></copyright>
    <abstract><para>A gauge drifts. These notes say how to notice, and what to do about it.</para></abstract>
  </articleinfo>

  <section id="why">
    <title>Why gauges <emphasis>drift</emphasis></title>
    <para>A pressure sensor ages<footnote id="ageing"><para>Most of it in the first year.</para></footnote>, weed
      grows on its port, and the pier it hangs from settles. <xref linkend="readings"/> shows a month of it, and
      <xref linkend="levelling"/> says how to tell these causes apart.<indexterm><primary>drift</primary></indexterm></para>
    <itemizedlist>
      <listitem><para>Ageing is slow &amp; steady: &lt; 5 mm a year.</para></listitem>
      <listitem>
        <para>Fouling is seasonal:</para>
        <orderedlist numeration="lowerroman">
          <listitem id="weed"><para>weed in <quote>warm <quote>and</quote> bright</quote> months;</para></listitem>
          <listitem><para>silt after storms.</para></listitem>
        </orderedlist>
      </listitem>
    </itemizedlist>
    <section id="datum">
      <title>The datum</title>
      <para>Heights are given above <firstterm>chart datum</firstterm>, in metres ± 0.005. A naïve average will not
        find it.<footnote><para>The moon’s cycle takes 18.6 years; see <xref linkend="tide-tables"/>.</para></footnote>
        <indexterm><primary>datum</primary><secondary>chart</secondary></indexterm></para>
      <note><para>Never move the bench mark. See also step <xref linkend="weed"/>.</para></note>
    </section>
  </section>

  <section id="checking">
    <title>Checking</title>
    <table id="readings" frame="all">
      <title>Gauge against staff</title>
      <tgroup cols="4" align="right">
        <colspec colname="day" colwidth="2*" align="left"/>
        <colspec colname="gauge" colwidth="1*"/>
        <colspec colname="staff" colwidth="1*"/>
        <colspec colname="gap" colwidth="1*"/>
        <spanspec spanname="heights" namest="gauge" nameend="staff" align="center"/>
        <thead>
          <row><entry morerows="1">Day</entry><entry spanname="heights">Height</entry><entry morerows="1">Gap</entry></row>
          <row><entry>Gauge</entry><entry>Staff</entry></row>
        </thead>
        <tfoot><row><entry namest="day" nameend="staff">Mean</entry><entry>0.011</entry></row></tfoot>
        <tbody>
          <row><entry>1 March</entry><entry>3.412</entry><entry>3.405</entry><entry>0.007</entry></row>
          <row><entry>15 March<footnote><para>Read in a swell.</para></footnote></entry><entry>2.981</entry><entry>2.970</entry><entry>0.011</entry></row>
          <row><entry>29 March</entry><entry/><entry colname="gap">0.015</entry></row>
        </tbody>
      </tgroup>
    </table>
    <section id="levelling">
      <title>Levelling</title>
      <procedure>
        <step><para>Read the staff at slack water.</para></step>
        <step>
          <para>Run <command>gauge</command> <option>--now</option> and keep <filename>log.csv</filename>.</para>
          <substeps><step><para>Repeat it three times.</para></step></substeps>
        </step>
      </procedure>
      <example id="script">
        <title>Flagging a gap</title>
        <programlisting>if [ "$gap" -gt 10 ]; then   <co id="limit"/>
    echo "clean the port" &gt;&amp;2
fi</programlisting>
        <calloutlist><callout arearefs="limit"><para>In millimetres.</para></callout></calloutlist>
      </example>
      <figure id="pier">
        <title>The pier</title>
        <mediaobject>
          <imageobject><imagedata fileref="pier.png" width="60%"/></imageobject>
          <textobject><phrase>The gauge beside the staff</phrase></textobject>
        </mediaobject>
      </figure>
      <variablelist>
        <varlistentry><term>Steady gap</term><listitem><para>Ageing<footnoteref linkend="ageing"/>.</para></listitem></varlistentry>
        <varlistentry><term>Sudden gap</term><listitem><para>See <link linkend="why">the causes</link>,
          <xref linkend="script"/> and <xref linkend="pier"/>.</para></listitem></varlistentry>
      </variablelist>
    </section>
  </section>

  <appendix id="questions">
    <title>Questions</title>
    <qandaset>
      <qandaentry>
        <question><para>How often?</para></question>
        <answer><para>Twice a month, as in <xref linkend="checking"/>; record it at
          <ulink url="https://example.org/tides?port=1&amp;view=month">the register</ulink>.</para></answer>
      </qandaentry>
    </qandaset>
  </appendix>

  <bibliography>
    <biblioentry id="tide-tables"><abbrev>Tables</abbrev><title>Tide Tables</title><pubdate>2025</pubdate></biblioentry>
  </bibliography>
  <index/>
</article>
