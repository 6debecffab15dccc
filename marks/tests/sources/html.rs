use crate::folder::{File, context, file};

pub const PAGE: &str = "<!DOCTYPE html><title>Tide  tables</title><meta name=Author content='Harbour office'>
<style>p { color: red }</style><script>let a = '<p>no</p>'</script>
<h1>Spring tides</h1>
<p id=lead>High   water is <b>at&nbsp;six</b>,<br> low <i>at noon</i>.<span hidden>unseen</span><span style='DISPLAY: none'>too</span>
<ul><li>Dover<li>Calais &amp; Dunkirk</ul>
<h2>Heights</h2>
<table><tr><td rowspan=2>Mon<td><td><p>6.1</p><tr><td colspan=2>calm<td>dry</table>
<pre>a  b\n c</pre>";

fn page() -> File {
    file("page", PAGE)
}

#[test]
fn the_text_is_what_a_browser_shows() {
    let shown = "Spring tides\nHigh water is at\u{A0}six,\nlow at noon.\nDover\nCalais & Dunkirk\nHeights\nMon\t\t6.1\ncalm\tdry\na  b\n c";
    assert_eq!(page().excerpt(""), shown);
}

#[test]
fn selectors_and_characters_are_addresses() {
    let page = page();
    assert_eq!(page.excerpt("selector='li:nth-child(2)'"), "Calais & Dunkirk");
    assert_eq!(page.excerpt("selector=li"), "Dover\nCalais & Dunkirk");
    assert_eq!(page.excerpt("selector='ul, li'"), "Dover\nCalais & Dunkirk");
    assert_eq!(page.excerpt("selector=#lead startChar=5 endChar=10"), "water");
    assert_eq!(page.excerpt("startChar=7 endChar=12"), "tides");
    assert_eq!(page.excerpt("selector=title"), "Tide tables");
    assert_eq!(page.excerpt("selector='td:empty'"), "");
    page.refuses("selector=h3", "no element matches");
    page.refuses("selector=p[", "not a CSS selector");
    page.refuses("selector=li endChar=2", "matches 2 elements");
    page.refuses("selector=h1 endChar=13", "the element has 12 characters");
}

#[test]
fn context_comes_from_the_markup() {
    let page = page();
    assert_eq!(context(&*page.mark_on("dry"), "Placement", "Section Table Row Column"), "Heights | 1 | 2 | 4");
    assert_eq!(context(&*page.mark_on("Dover"), "Placement", "Section Paragraph Table"), "Spring tides | 3 | -");
    assert_eq!(context(&*page.mark("selector=b"), "Presentation", "Bold Italic Style"), "true | - | p");
    assert_eq!(context(&*page.mark(""), "Source", "Type Title Author"), "text/html | Tide tables | Harbour office");
    assert!(context(&*page.mark("selector=li"), "Source", "Link").ends_with("page#:~:text=Dover"));
    assert!(
        context(&*page.mark("selector=ul"), "Source", "Link").ends_with("page#:~:text=Dover,Calais%20%26%20Dunkirk")
    );
}

#[test]
fn content_is_well_formed_xml() {
    let page = file(
        "a.html",
        "<p class=a @click=x xmlns=y>1 &lt; 2<br><o:p>kept</o:p><!-- -- -->\x01<p><svg><a xlink:href=u></a></svg>",
    );
    assert_eq!(
        page.mark("selector=p").content().unwrap().unwrap().to_string(),
        "<p class=\"a\">1 &lt; 2<br/>kept\u{FFFD}</p><p><svg xmlns=\"http://www.w3.org/2000/svg\">\
         <a xmlns:xlink=\"http://www.w3.org/1999/xlink\" xlink:href=\"u\"/></svg></p>"
    );
    assert!(page.mark("startChar=0 endChar=1").content().unwrap().is_none());
}

#[test]
fn declared_encodings_hold() {
    for head in
        ["<meta charset=iso-8859-7>", "<META HTTP-EQUIV='Content-Type' CONTENT='text/html; charset=ISO-8859-7'>"]
    {
        assert_eq!(file("a.html", [head.as_bytes(), b"<p>\xE1"].concat()).excerpt(""), "α");
    }
    assert_eq!(file("a.html", "<meta charset=iso-8859-1><p>café").excerpt(""), "café");
}

#[test]
fn empty_xhtml_elements_swallow_nothing() {
    let page = "<?xml version='1.0'?><html xmlns='http://www.w3.org/1999/xhtml'><head><title/><script src='a/b'/></head>\
        <body><p>one<br/>two</p></body></html>";
    assert_eq!(file("a.xml", page).excerpt("selector=p"), "one\ntwo");
}

#[test]
fn endless_nesting_is_refused() {
    file("a.html", "<span>".repeat(200_000)).refuses("", "nest more than");
    page().refuses(&format!("selector={}p", ":not(".repeat(500)), "too many brackets");
}
