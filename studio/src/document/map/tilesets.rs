//! A map's tilesets.

use brasa_assets::map::Cell;

use super::xml::Element;
use super::{LAYERS, Map};
use crate::document::grid::Point;
use crate::document::picture::Tiling;

impl Map {
    /// The name and the first tile number of each tileset.
    pub fn tilesets(&self) -> Vec<(&str, u32)> {
        let named = self.root.all("tileset").filter_map(|(_, it)| {
            let file = || it.get("source")?.rsplit(['/', '\\']).next();
            Some((it.get("name").or_else(file).unwrap_or_default(), it.number("firstgid")?))
        });
        named.collect()
    }

    /// Adds a sheet of `size`, whose file is `source` from the map's folder.
    pub fn add_tileset(
        &mut self,
        name: &str,
        source: &str,
        size: Point,
        tiling: Tiling,
        first: u32,
    ) {
        let mut tileset = Element::new("tileset", &[("firstgid", &first), ("name", &name)]);
        tileset.set("tilewidth", tiling.tile[0]);
        tileset.set("tileheight", tiling.tile[1]);
        tileset.set_unless("spacing", tiling.spacing[0], "0");
        tileset.set_unless("margin", tiling.margin[0], "0");
        tileset.set("tilecount", tiling.count(size));
        tileset.set("columns", tiling.counts(size)[0]);
        let before_layers = self.root.elements().take_while(|(_, it)| !LAYERS.contains(&&*it.name));
        let last = self.root.all("tileset").next_back().or(before_layers.last()).map(|it| it.0);
        let place = self.root.insert(last, tileset);
        let image = Element::new(
            "image",
            &[("source", &source), ("width", &size[0]), ("height", &size[1])],
        );
        self.root.at_mut(&[place]).expect("it was just put there").append(image);
    }

    /// The file of each sheet that the map itself describes, with its tileset's place.
    pub fn sheets(&self) -> Vec<(usize, String)> {
        let source =
            |tileset: &Element| Some(tileset.all("image").next()?.1.get("source")?.to_owned());
        self.root.all("tileset").filter_map(|(place, it)| Some((place, source(it)?))).collect()
    }

    /// Gives the tileset at `place` the tiles that its sheet has gained by growing to `size`. Every
    /// number is changed to show what it did. Says whether there were any.
    pub fn refit_tileset(&mut self, place: usize, size: Point) -> bool {
        let Some((first, image, old, new)) = self.root.at(&[place]).and_then(|it| growth(it, size))
        else {
            return false;
        };
        let ([old_columns, _], [columns, count]) = (old, new);
        let own_id =
            |id: u32| (id / old_columns).saturating_mul(columns).saturating_add(id % old_columns);
        let next = self.tilesets().into_iter().map(|it| it.1).filter(|&it| it > first).min();
        let shift = next.map_or(0, |next| first.saturating_add(count).saturating_sub(next));
        let renumbered = |cell: u32| match Cell(cell).tile() {
            tile if next.is_some_and(|next| tile >= next) => cell.saturating_add(shift),
            tile if tile >= first && columns != old_columns => {
                Cell::new(first.saturating_add(own_id(tile - first)), Cell(cell).flips()).0
            }
            _ => cell,
        };
        for layer in self.layers() {
            self.cells_mut(&layer).into_iter().for_each(|cells| *cells = cells.mapped(renumbered));
        }
        for object in self.objects() {
            self.root.at_mut(&object).into_iter().for_each(|it| it.change("gid", &renumbered));
        }
        for other in Vec::from_iter(self.root.all("tileset").map(|it| it.0)) {
            let later =
                |number: u32| if number > first { number.saturating_add(shift) } else { number };
            self.root.at_mut(&[other]).into_iter().for_each(|it| it.change("firstgid", &later));
        }
        let tileset = self.root.at_mut(&[place]).expect("it was just read");
        tileset.set("tilecount", count);
        tileset.set("columns", columns);
        renumber_inside(tileset, &own_id);
        let image = tileset.at_mut(&[image]).expect("it was just read");
        image.set("width", size[0]);
        image.set("height", size[1]);
        true
    }
}

/// A tileset's first number and its image's place, with its columns and its tiles before and after
/// it takes `size`. None unless it gains some and loses none.
fn growth(tileset: &Element, size: Point) -> Option<(u32, usize, [u32; 2], [u32; 2])> {
    let side = |element: &Element, name| element.number::<u16>(name).map(i32::from);
    let (place, image) = tileset.all("image").next()?;
    let tile = [side(tileset, "tilewidth")?, side(tileset, "tileheight")?].map(|it| it.max(1));
    let [spacing, margin] = ["spacing", "margin"].map(|it| [side(tileset, it).unwrap_or(0); 2]);
    let sizes = [[side(image, "width")?, side(image, "height")?], size];
    let [old, new] =
        sizes.map(|size| Tiling { tile, spacing, margin }.counts(size).map(|it| it as u32));
    let has_grown = old != new && (0..2).all(|axis| (1..=new[axis]).contains(&old[axis]));
    let [old, new] = [old, new].map(|[columns, rows]| [columns, columns * rows]);
    Some((tileset.number("firstgid")?, place, old, new)).filter(|_| has_grown)
}

/// Classes, animations and terrains name tiles by their places in the sheet.
fn renumber_inside(element: &mut Element, own_id: &dyn Fn(u32) -> u32) {
    for place in Vec::from_iter(element.elements().map(|it| it.0)) {
        let Some(child) = element.at_mut(&[place]) else { continue };
        match &*child.name {
            "tile" => child.change("id", own_id),
            "frame" | "wangtile" => child.change("tileid", own_id),
            "wangset" | "wangcolor" | "terrain" => child.change("tile", own_id),
            _ => {}
        }
        renumber_inside(child, own_id);
    }
}

impl Element {
    fn change(&mut self, name: &str, change: &dyn Fn(u32) -> u32) {
        if let Some(new) =
            self.number(name).and_then(|old| Some(change(old)).filter(|&it| it != old))
        {
            self.set(name, new);
        }
    }
}
