//! The times as bars. Each piece of work has its own scale, on which its slowest tool fills the width.

use crate::measure::Outcome;

const WIDTH: u32 = 760;
const BARS_FROM: f64 = 130.0;
const LONGEST_BAR: f64 = 460.0;

pub fn draw(outcomes: &[Outcome]) -> String {
    let mut shapes = String::new();
    let mut y = 24;
    shapes += &format!("<text x='12' y='{y}'>Time of the whole process. Each group has its own scale.</text>\n");
    for Outcome { work, sixml, peers } in outcomes {
        y += 30;
        shapes += &format!("<text x='12' y='{y}' font-weight='bold'>{}</text>\n", work.title);
        let slowest = peers.iter().map(|peer| peer.seconds).fold(sixml.seconds, f64::max);
        for (index, cost) in std::iter::once(sixml).chain(peers).enumerate() {
            y += 20;
            let length = LONGEST_BAR * cost.seconds / slowest;
            let (color, ratio) = match index {
                0 => ("#1f6feb", String::new()),
                _ => ("#9aa4af", format!(" ({:.1}× sixml's)", cost.seconds / sixml.seconds)),
            };
            shapes += &format!(
                "<text x='{}' y='{y}' text-anchor='end'>{}</text>\
                 <rect x='{BARS_FROM}' y='{}' width='{length:.0}' height='15' fill='{color}'/>\
                 <text x='{:.0}' y='{y}'>{:.3} s{ratio}</text>\n",
                BARS_FROM - 8.0,
                cost.tool,
                y - 12,
                BARS_FROM + length + 6.0,
                cost.seconds,
            );
        }
    }
    let height = y + 18;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' viewBox='0 0 {WIDTH} {height}' \
         font-family='sans-serif' font-size='13' fill='#1f2328'>\n<title>Sixml beside other tools</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n{shapes}</svg>\n"
    )
}
