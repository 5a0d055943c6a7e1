//! Text in the colours of its language.

use brasa_compiler::editor::{Highlight, highlights};
use egui::text::{LayoutJob, LayoutSection};
use egui::{Color32, TextFormat};

use crate::document::extension;
use crate::ui::theme::{ASH, CODE, DIM, EMBER, GOLD, MINT, MOSS, PAPER, ROSE};

pub const LINE_HEIGHT: f32 = 18.0;

fn colour(highlight: Highlight) -> Color32 {
    match highlight {
        Highlight::Comment => DIM.lerp_to_gamma(ASH, 0.4),
        Highlight::Keyword => EMBER,
        Highlight::Constant => ROSE,
        Highlight::String => MOSS,
        Highlight::Type => MINT,
        Highlight::Function => GOLD,
        Highlight::Name => PAPER,
        Highlight::Sign => ASH,
    }
}

/// For a language that has only its comments picked out.
fn comments(text: &str, sign: &str) -> Vec<(std::ops::Range<usize>, Highlight)> {
    let mut end = 0;
    let comment = |line: &str| {
        end += line.len();
        let at = line
            .match_indices(sign)
            .find(|(at, _)| line[..*at].matches('"').count().is_multiple_of(2))?
            .0;
        Some((end - line.len() + at..end, Highlight::Comment))
    };
    text.split_inclusive('\n').filter_map(comment).collect()
}

pub fn layout(name: &str, text: &str) -> LayoutJob {
    let words = match &*extension(name) {
        "brasa" | "json" => highlights(text),
        "mml" => comments(text, "//"),
        "toml" => comments(text, "#"),
        "pasm" => comments(text, ";"),
        _ => Vec::new(),
    };
    let (mut job, mut end) = (LayoutJob { text: text.into(), ..LayoutJob::default() }, 0);
    let mut colour_up_to = |until: usize, color| {
        let format = TextFormat {
            font_id: CODE,
            color,
            line_height: Some(LINE_HEIGHT),
            ..TextFormat::default()
        };
        if until > end || job.sections.is_empty() {
            let byte_range = std::mem::replace(&mut end, until)..until;
            job.sections.push(LayoutSection { leading_space: 0.0, byte_range, format });
        }
    };
    for (range, highlight) in words {
        colour_up_to(range.start, PAPER);
        colour_up_to(range.end, colour(highlight));
    }
    colour_up_to(text.len(), PAPER);
    job
}
