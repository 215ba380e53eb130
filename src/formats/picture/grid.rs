//! Scenes in rows, and rows on pages.

use super::drawing::CAPTION;
use super::geometry::Point;
use super::scene::Scene;
use super::{Format, tikz};
use crate::base::{EngineError, Result};

const GAP: f64 = 14.0;

/// The `scenes` above their `captions`. TeX holds a whole picture in its memory, so for it they may fill several pages.
pub fn paginate(scenes: Vec<Scene>, captions: &[&str], columns: usize, format: Format) -> Result<Vec<Scene>> {
    let cost = |(scene, caption): (&Scene, &&str)| tikz::words(scene) + tikz::words(&lettered(caption));
    let costs: Vec<usize> = scenes.iter().zip(captions).map(cost).collect();
    let (mut pages, mut scenes, mut first) = (Vec::new(), scenes.into_iter(), 0);
    while first < costs.len() {
        let totals = costs[first..].iter().scan(0, |total, cost| Some(*total + cost).inspect(|sum| *total = *sum));
        let count = match totals.take_while(|&total| total <= tikz::MAX_WORDS || !format.is_tex()).count() {
            0 => {
                let what = format!("a figure that takes about {} words of TeX's memory", costs[first]);
                return Err(EngineError::limit(what, format!("{} words", tikz::MAX_WORDS)));
            }
            count if first + count == costs.len() || count < columns => count,
            count => count - count % columns,
        };
        pages.push(arrange(scenes.by_ref().take(count).collect(), &captions[first..first + count], columns));
        first += count;
    }
    Ok(pages)
}

fn lettered(caption: &str) -> Scene {
    let mut scene = Scene::default();
    if !caption.is_empty() {
        scene.add(Point::default(), CAPTION, caption);
    }
    scene
}

fn arrange(scenes: Vec<Scene>, captions: &[&str], columns: usize) -> Scene {
    let count = scenes.len();
    let captions: Vec<Scene> = captions.iter().map(|caption| lettered(caption)).collect();
    let pitch = scenes.iter().chain(&captions).map(Scene::natural_width).fold(0.0, f64::max) + GAP;
    let (mut sheet, mut top, mut cells) = (Scene::default(), 0.0, scenes.into_iter().zip(captions));
    for _ in 0..count.div_ceil(columns) {
        let row: Vec<_> = cells.by_ref().take(columns).collect();
        let height = row.iter().map(|cell| cell.0.bounds()).map(|[low, high]| high.y - low.y).fold(0.0, f64::max);
        let below = if row.iter().any(|cell| !cell.1.nodes.is_empty()) { GAP } else { 0.0 };
        for (column, (scene, caption)) in row.into_iter().enumerate() {
            let ([low, high], x) = (scene.bounds(), column as f64 * pitch);
            sheet.include(scene, Point::new(x, top + height / 2.0) - (low + high) * 0.5);
            sheet.include(caption, Point::new(x, top + height + 4.0));
        }
        top += height + below + GAP;
    }
    sheet
}
