//! A profile as a flame graph: callers below, callees above, width for cycles.

use super::Profile;
use super::tree::{Name, ROOT, percent};
use brasa_machine::wording::{count, xml};

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 10.0;
const HEADING: f64 = 62.0;
const ROW: f64 = 20.0;
const CHARACTER: f64 = 7.3;
const NARROWEST: f64 = 0.2;

/// A node's place: its row, and the cycles to its left.
#[derive(Clone, Copy, Default)]
struct Place {
    row: u32,
    start: u64,
}

impl Profile {
    /// An SVG document. Resting the pointer on a box shows its figures.
    pub fn flame_graph(&self) -> String {
        let totals = self.tree.totals();
        let (all, places) = (totals[ROOT], self.places(&totals));
        let scale = (WIDTH - 2.0 * MARGIN) / all.max(1) as f64;
        let shown = || (0..totals.len()).filter(|&node| totals[node] as f64 * scale >= NARROWEST);
        let rows = shown().map(|node| places[node].row + 1).max().unwrap_or(0);
        let height = HEADING + f64::from(rows) * ROW + MARGIN;
        let boxes = shown().map(|node| {
            let name = &self.tree.names[self.tree.nodes[node].label];
            let x = MARGIN + places[node].start as f64 * scale;
            let y = height - MARGIN - f64::from(places[node].row + 1) * ROW;
            let figures =
                format!("{}, {}", count(totals[node], "cycle"), percent(totals[node], all));
            flame(name, &figures, x, y, totals[node] as f64 * scale)
        });
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="monospace" font-size="12">
<rect width="100%" height="100%" fill="#1c1620"/>
<text x="{MARGIN}" y="24" font-size="16" fill="#ffe9c9">{}</text>
<text x="{MARGIN}" y="44" fill="#b9a9b4">{}. Syscalls are blue.</text>
{}</svg>
"##,
            xml(self.cartridge.title()),
            self.summary(all).trim_end(),
            boxes.collect::<String>(),
        )
    }

    /// Siblings lie side by side on their parent, in the order that they were first called.
    fn places(&self, totals: &[u64]) -> Vec<Place> {
        let mut places = vec![Place::default(); totals.len()];
        let mut covered = vec![0; totals.len()];
        for (id, node) in self.tree.nodes.iter().enumerate().skip(1) {
            let parent = places[node.parent];
            places[id] = Place { row: parent.row + 1, start: parent.start + covered[node.parent] };
            covered[node.parent] += totals[id];
        }
        places
    }
}

fn flame(name: &Name, figures: &str, x: f64, y: f64, width: f64) -> String {
    // A name keeps its shade from one graph to the next.
    let shade = xxhash_rust::xxh3::xxh3_64(name.text.as_bytes()) as u8 % 80;
    let [red, green, blue] =
        if name.is_syscall { [100, 160 + shade / 2, 235] } else { [250, 130 + shade, 70] };
    let room = ((width - 6.0) / CHARACTER) as usize;
    let label: String = match name.text.chars().count() {
        length if length <= room => name.text.clone(),
        _ if room >= 3 => name.text.chars().take(room - 1).chain(['…']).collect(),
        _ => String::new(),
    };
    format!(
        "<g><title>{}: {figures}</title>\
         <rect x=\"{x:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"{ROW}\" \
         fill=\"#{red:02x}{green:02x}{blue:02x}\" stroke=\"#1c1620\" stroke-width=\"0.6\"/>\
         <text x=\"{:.1}\" y=\"{}\" fill=\"#1c1620\">{}</text></g>\n",
        xml(&name.text),
        x + 4.0,
        y + 14.0,
        xml(&label),
    )
}
