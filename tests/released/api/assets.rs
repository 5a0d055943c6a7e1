//! Every public item of `brasa_assets`. Written by scripts/list-api, and never again.

const _: () = {
    fn shape(it: brasa_assets::Asset) {
        match it {
            brasa_assets::Asset { name, preload, size, bank, .. } => {
                let _: String = name;
                let _: bool = preload;
                let _: u32 = size;
                let _: brasa_assets::Bank = bank;
            }
        }
    }
    fn traits()
    where
        brasa_assets::Asset: Clone,
        brasa_assets::Asset: PartialEq,
        brasa_assets::Asset: Send,
        brasa_assets::Asset: Sync,
        brasa_assets::Asset: Unpin,
        brasa_assets::Asset: std::fmt::Debug,
        brasa_assets::Asset: std::panic::RefUnwindSafe,
        brasa_assets::Asset: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::AssetError) {
        match it {
            brasa_assets::AssetError { .. } => {}
        }
    }
    fn traits()
    where
        brasa_assets::AssetError: Clone,
        brasa_assets::AssetError: Eq,
        brasa_assets::AssetError: PartialEq,
        brasa_assets::AssetError: Send,
        brasa_assets::AssetError: Sync,
        brasa_assets::AssetError: Unpin,
        brasa_assets::AssetError: std::error::Error,
        brasa_assets::AssetError: std::fmt::Debug,
        brasa_assets::AssetError: std::fmt::Display,
        brasa_assets::AssetError: std::panic::RefUnwindSafe,
        brasa_assets::AssetError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::AssetTable) {
        match it {
            brasa_assets::AssetTable { .. } => {}
        }
    }
    fn push<'s>(
        it: &'s mut brasa_assets::AssetTable,
        name: &str,
        bank: brasa_assets::Bank,
        preload: bool,
    ) -> Result<u32, brasa_assets::AssetError> {
        brasa_assets::AssetTable::push(it, name, bank, preload)
    }
    fn get<'s>(it: &'s brasa_assets::AssetTable, id: u32) -> Option<&'s brasa_assets::Asset> {
        brasa_assets::AssetTable::get(it, id)
    }
    fn find<'s>(it: &'s brasa_assets::AssetTable, name: &str) -> Option<&'s brasa_assets::Asset> {
        brasa_assets::AssetTable::find(it, name)
    }
    fn iter<'s>(
        it: &'s brasa_assets::AssetTable,
    ) -> impl ExactSizeIterator<Item = &'s brasa_assets::Asset> {
        brasa_assets::AssetTable::iter(it)
    }
    fn len<'s>(it: &'s brasa_assets::AssetTable) -> usize {
        brasa_assets::AssetTable::len(it)
    }
    fn is_empty<'s>(it: &'s brasa_assets::AssetTable) -> bool {
        brasa_assets::AssetTable::is_empty(it)
    }
    fn to_bytes<'s>(it: &'s brasa_assets::AssetTable) -> Vec<u8> {
        brasa_assets::AssetTable::to_bytes(it)
    }
    fn parse(bytes: &[u8]) -> Result<brasa_assets::AssetTable, brasa_assets::AssetError> {
        brasa_assets::AssetTable::parse(bytes)
    }
    fn traits()
    where
        brasa_assets::AssetTable: Clone,
        brasa_assets::AssetTable: Default,
        brasa_assets::AssetTable: PartialEq,
        brasa_assets::AssetTable: Send,
        brasa_assets::AssetTable: Sync,
        brasa_assets::AssetTable: Unpin,
        brasa_assets::AssetTable: std::fmt::Debug,
        brasa_assets::AssetTable: std::panic::RefUnwindSafe,
        brasa_assets::AssetTable: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::Bank) {
        match it {
            brasa_assets::Bank::Image { 0: _0 } => {
                let _: std::sync::Arc<brasa_assets::Image> = _0;
            }
            brasa_assets::Bank::Sound { 0: _0 } => {
                let _: std::sync::Arc<brasa_assets::Sound> = _0;
            }
            brasa_assets::Bank::Map { 0: _0 } => {
                let _: std::sync::Arc<brasa_assets::map::Map> = _0;
            }
            brasa_assets::Bank::Data { 0: _0 } => {
                let _: std::sync::Arc<str> = _0;
            }
            _ => {}
        }
    }
    fn kind<'s>(it: &'s brasa_assets::Bank) -> brasa_assets::Kind {
        brasa_assets::Bank::kind(it)
    }
    fn traits()
    where
        brasa_assets::Bank: Clone,
        brasa_assets::Bank: PartialEq,
        brasa_assets::Bank: Send,
        brasa_assets::Bank: Sync,
        brasa_assets::Bank: Unpin,
        brasa_assets::Bank: std::fmt::Debug,
        brasa_assets::Bank: std::panic::RefUnwindSafe,
        brasa_assets::Bank: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::Image) {
        match it {
            brasa_assets::Image { .. } => {}
        }
    }
    const _: u32 = brasa_assets::Image::MAX_SIDE;
    fn from_rgba(
        width: u32,
        height: u32,
        pixels: impl IntoIterator<Item = [u8; 4]>,
    ) -> Result<brasa_assets::Image, brasa_assets::AssetError> {
        brasa_assets::Image::from_rgba(width, height, pixels)
    }
    fn with_tile(
        it: brasa_assets::Image,
        width: u32,
        height: u32,
    ) -> Result<brasa_assets::Image, brasa_assets::AssetError> {
        brasa_assets::Image::with_tile(it, width, height)
    }
    fn width<'s>(it: &'s brasa_assets::Image) -> u32 {
        brasa_assets::Image::width(it)
    }
    fn height<'s>(it: &'s brasa_assets::Image) -> u32 {
        brasa_assets::Image::height(it)
    }
    fn pixel<'s>(it: &'s brasa_assets::Image, x: u32, y: u32) -> Option<u16> {
        brasa_assets::Image::pixel(it, x, y)
    }
    fn colors<'s>(it: &'s brasa_assets::Image) -> &'s [u16] {
        brasa_assets::Image::colors(it)
    }
    fn mask<'s>(it: &'s brasa_assets::Image) -> &'s [u8] {
        brasa_assets::Image::mask(it)
    }
    fn palette<'s>(it: &'s brasa_assets::Image) -> &'s [u32] {
        brasa_assets::Image::palette(it)
    }
    fn indices<'s>(it: &'s brasa_assets::Image) -> &'s [u8] {
        brasa_assets::Image::indices(it)
    }
    fn whole<'s>(it: &'s brasa_assets::Image) -> brasa_assets::Region {
        brasa_assets::Image::whole(it)
    }
    fn contains<'s>(it: &'s brasa_assets::Image, region: brasa_assets::Region) -> bool {
        brasa_assets::Image::contains(it, region)
    }
    fn tile_count<'s>(it: &'s brasa_assets::Image) -> u32 {
        brasa_assets::Image::tile_count(it)
    }
    fn tile<'s>(it: &'s brasa_assets::Image, index: u32) -> Option<brasa_assets::Region> {
        brasa_assets::Image::tile(it, index)
    }
    fn traits()
    where
        brasa_assets::Image: Clone,
        brasa_assets::Image: Eq,
        brasa_assets::Image: PartialEq,
        brasa_assets::Image: Send,
        brasa_assets::Image: Sync,
        brasa_assets::Image: Unpin,
        brasa_assets::Image: std::fmt::Debug,
        brasa_assets::Image: std::panic::RefUnwindSafe,
        brasa_assets::Image: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::ImportError) {
        match it {
            brasa_assets::ImportError { path, cause, .. } => {
                let _: std::path::PathBuf = path;
                let _: brasa_assets::AssetError = cause;
            }
        }
    }
    fn traits()
    where
        brasa_assets::ImportError: Clone,
        brasa_assets::ImportError: Eq,
        brasa_assets::ImportError: PartialEq,
        brasa_assets::ImportError: Send,
        brasa_assets::ImportError: Sync,
        brasa_assets::ImportError: Unpin,
        brasa_assets::ImportError: std::error::Error,
        brasa_assets::ImportError: std::fmt::Debug,
        brasa_assets::ImportError: std::fmt::Display,
        brasa_assets::ImportError: std::panic::RefUnwindSafe,
        brasa_assets::ImportError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::ImportOptions) {
        match it {
            brasa_assets::ImportOptions { .. } => {}
        }
    }
    fn with_tile(
        it: brasa_assets::ImportOptions,
        width: u32,
        height: u32,
    ) -> brasa_assets::ImportOptions {
        brasa_assets::ImportOptions::with_tile(it, width, height)
    }
    fn traits()
    where
        brasa_assets::ImportOptions: Clone,
        brasa_assets::ImportOptions: Copy,
        brasa_assets::ImportOptions: Default,
        brasa_assets::ImportOptions: Eq,
        brasa_assets::ImportOptions: PartialEq,
        brasa_assets::ImportOptions: Send,
        brasa_assets::ImportOptions: Sync,
        brasa_assets::ImportOptions: Unpin,
        brasa_assets::ImportOptions: std::fmt::Debug,
        brasa_assets::ImportOptions: std::panic::RefUnwindSafe,
        brasa_assets::ImportOptions: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::Kind) {
        match it {
            brasa_assets::Kind::Image {} => {}
            brasa_assets::Kind::Sound {} => {}
            brasa_assets::Kind::Map {} => {}
            brasa_assets::Kind::Data {} => {}
            _ => {}
        }
    }
    fn traits()
    where
        brasa_assets::Kind: Clone,
        brasa_assets::Kind: Copy,
        brasa_assets::Kind: Eq,
        brasa_assets::Kind: PartialEq,
        brasa_assets::Kind: Send,
        brasa_assets::Kind: Sync,
        brasa_assets::Kind: Unpin,
        brasa_assets::Kind: std::fmt::Debug,
        brasa_assets::Kind: std::fmt::Display,
        brasa_assets::Kind: std::panic::RefUnwindSafe,
        brasa_assets::Kind: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::Map) {
        match it {
            brasa_assets::Map {
                grid,
                cell_size,
                reversed,
                parallax_origin,
                background,
                properties,
                images,
                tiles,
                layers,
                ..
            } => {
                let _: brasa_assets::map::Grid = grid;
                let _: [u16; 2] = cell_size;
                let _: [bool; 2] = reversed;
                let _: [f64; 2] = parallax_origin;
                let _: Option<u32> = background;
                let _: String = properties;
                let _: Vec<brasa_assets::Image> = images;
                let _: Vec<brasa_assets::map::Tile> = tiles;
                let _: Vec<brasa_assets::map::Layer> = layers;
            }
        }
    }
    fn tile<'s>(
        it: &'s brasa_assets::map::Map,
        number: u32,
    ) -> Option<&'s brasa_assets::map::Tile> {
        brasa_assets::Map::tile(it, number)
    }
    fn with_members<'s>(it: &'s brasa_assets::map::Map, index: usize) -> std::ops::Range<usize> {
        brasa_assets::Map::with_members(it, index)
    }
    fn traits()
    where
        brasa_assets::map::Map: Clone,
        brasa_assets::map::Map: Default,
        brasa_assets::map::Map: PartialEq,
        brasa_assets::map::Map: Send,
        brasa_assets::map::Map: Sync,
        brasa_assets::map::Map: Unpin,
        brasa_assets::map::Map: std::fmt::Debug,
        brasa_assets::map::Map: std::panic::RefUnwindSafe,
        brasa_assets::map::Map: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::Region) {
        match it {
            brasa_assets::Region { x, y, width, height } => {
                let _: u16 = x;
                let _: u16 = y;
                let _: u16 = width;
                let _: u16 = height;
            }
        }
    }
    fn size(it: brasa_assets::Region) -> [u16; 2] {
        brasa_assets::Region::size(it)
    }
    fn traits()
    where
        brasa_assets::Region: Clone,
        brasa_assets::Region: Copy,
        brasa_assets::Region: Default,
        brasa_assets::Region: Eq,
        brasa_assets::Region: PartialEq,
        brasa_assets::Region: Send,
        brasa_assets::Region: Sync,
        brasa_assets::Region: Unpin,
        brasa_assets::Region: serde::Serialize,
        brasa_assets::Region: serde::de::DeserializeOwned,
        brasa_assets::Region: std::fmt::Debug,
        brasa_assets::Region: std::panic::RefUnwindSafe,
        brasa_assets::Region: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::Sound) {
        match it {
            brasa_assets::Sound { .. } => {}
        }
    }
    const _: u32 = brasa_assets::Sound::MAX_RATE;
    fn new(
        rate: u32,
        channels: u8,
        samples: Vec<i16>,
    ) -> Result<brasa_assets::Sound, brasa_assets::AssetError> {
        brasa_assets::Sound::new(rate, channels, samples)
    }
    fn rate<'s>(it: &'s brasa_assets::Sound) -> u32 {
        brasa_assets::Sound::rate(it)
    }
    fn channels<'s>(it: &'s brasa_assets::Sound) -> u8 {
        brasa_assets::Sound::channels(it)
    }
    fn samples<'s>(it: &'s brasa_assets::Sound) -> &'s [i16] {
        brasa_assets::Sound::samples(it)
    }
    fn frames<'s>(it: &'s brasa_assets::Sound) -> usize {
        brasa_assets::Sound::frames(it)
    }
    fn traits()
    where
        brasa_assets::Sound: Clone,
        brasa_assets::Sound: Eq,
        brasa_assets::Sound: PartialEq,
        brasa_assets::Sound: Send,
        brasa_assets::Sound: Sync,
        brasa_assets::Sound: Unpin,
        brasa_assets::Sound: std::fmt::Debug,
        brasa_assets::Sound: std::panic::RefUnwindSafe,
        brasa_assets::Sound: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::TextError) {
        match it {
            brasa_assets::TextError { .. } => {}
        }
    }
    fn text_before_cut<'s>(it: &'s brasa_assets::TextError) -> Option<&'s str> {
        brasa_assets::TextError::text_before_cut(it)
    }
    fn traits()
    where
        brasa_assets::TextError: Clone,
        brasa_assets::TextError: Eq,
        brasa_assets::TextError: PartialEq,
        brasa_assets::TextError: Send,
        brasa_assets::TextError: Sync,
        brasa_assets::TextError: Unpin,
        brasa_assets::TextError: std::error::Error,
        brasa_assets::TextError: std::fmt::Debug,
        brasa_assets::TextError: std::fmt::Display,
        brasa_assets::TextError: std::panic::RefUnwindSafe,
        brasa_assets::TextError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    const fn to_565(rgb: u32) -> u16 {
        brasa_assets::color::to_565(rgb)
    }
};

const _: () = {
    const fn to_rgb(color: u16) -> u32 {
        brasa_assets::color::to_rgb(color)
    }
};

const _: () = {
    fn decode_text(bytes: &[u8]) -> Result<String, brasa_assets::TextError> {
        brasa_assets::decode_text(bytes)
    }
};

const _: () = {
    fn shape(it: brasa_assets::font::Glyph) {
        match it {
            brasa_assets::font::Glyph { .. } => {}
        }
    }
    fn advance(it: brasa_assets::font::Glyph) -> u32 {
        brasa_assets::font::Glyph::advance(it)
    }
    fn pixels(it: brasa_assets::font::Glyph) -> impl Iterator<Item = (u32, u32)> {
        brasa_assets::font::Glyph::pixels(it)
    }
    fn traits()
    where
        brasa_assets::font::Glyph: Clone,
        brasa_assets::font::Glyph: Copy,
        brasa_assets::font::Glyph: Eq,
        brasa_assets::font::Glyph: PartialEq,
        brasa_assets::font::Glyph: Send,
        brasa_assets::font::Glyph: Sync,
        brasa_assets::font::Glyph: Unpin,
        brasa_assets::font::Glyph: std::fmt::Debug,
        brasa_assets::font::Glyph: std::panic::RefUnwindSafe,
        brasa_assets::font::Glyph: std::panic::UnwindSafe,
    {
    }
};

const _: u32 = brasa_assets::font::LINE_HEIGHT;

const _: () = {
    fn glyph(character: char) -> brasa_assets::font::Glyph {
        brasa_assets::font::glyph(character)
    }
};

const _: () = {
    fn width(text: &str) -> u32 {
        brasa_assets::font::width(text)
    }
};

const _: () = {
    fn wrap(text: &str, width: u32) -> String {
        brasa_assets::font::wrap(text, width)
    }
};

const _: () = {
    fn import(
        path: &std::path::Path,
        options: &brasa_assets::ImportOptions,
        read: &dyn Fn(&std::path::Path) -> std::io::Result<Vec<u8>>,
    ) -> Result<brasa_assets::Bank, brasa_assets::ImportError> {
        brasa_assets::import(path, options, read)
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Cell) {
        match it {
            brasa_assets::map::Cell { 0: _0 } => {
                let _: u32 = _0;
            }
        }
    }
    fn new(tile: u32, flips: [bool; 3]) -> brasa_assets::map::Cell {
        brasa_assets::map::Cell::new(tile, flips)
    }
    fn tile(it: brasa_assets::map::Cell) -> u32 {
        brasa_assets::map::Cell::tile(it)
    }
    fn flips(it: brasa_assets::map::Cell) -> [bool; 3] {
        brasa_assets::map::Cell::flips(it)
    }
    fn traits()
    where
        brasa_assets::map::Cell: Clone,
        brasa_assets::map::Cell: Copy,
        brasa_assets::map::Cell: Default,
        brasa_assets::map::Cell: Eq,
        brasa_assets::map::Cell: PartialEq,
        brasa_assets::map::Cell: Send,
        brasa_assets::map::Cell: Sync,
        brasa_assets::map::Cell: Unpin,
        brasa_assets::map::Cell: serde::Serialize,
        brasa_assets::map::Cell: serde::de::DeserializeOwned,
        brasa_assets::map::Cell: std::fmt::Debug,
        brasa_assets::map::Cell: std::panic::RefUnwindSafe,
        brasa_assets::map::Cell: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Content) {
        match it {
            brasa_assets::map::Content::Tiles { 0: _0 } => {
                let _: Vec<brasa_assets::map::Cell> = _0;
            }
            brasa_assets::map::Content::Image { image, repeat } => {
                let _: u32 = image;
                let _: [bool; 2] = repeat;
            }
            brasa_assets::map::Content::Objects { 0: _0 } => {
                let _: Vec<brasa_assets::map::Object> = _0;
            }
            brasa_assets::map::Content::Group { 0: _0 } => {
                let _: u32 = _0;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa_assets::map::Content: Clone,
        brasa_assets::map::Content: PartialEq,
        brasa_assets::map::Content: Send,
        brasa_assets::map::Content: Sync,
        brasa_assets::map::Content: Unpin,
        brasa_assets::map::Content: std::fmt::Debug,
        brasa_assets::map::Content: std::panic::RefUnwindSafe,
        brasa_assets::map::Content: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Grid) {
        match it {
            brasa_assets::map::Grid { left, top, columns, rows } => {
                let _: i32 = left;
                let _: i32 = top;
                let _: u32 = columns;
                let _: u32 = rows;
            }
        }
    }
    fn count(it: brasa_assets::map::Grid) -> usize {
        brasa_assets::map::Grid::count(it)
    }
    fn index(it: brasa_assets::map::Grid, column: i64, row: i64) -> Option<usize> {
        brasa_assets::map::Grid::index(it, column, row)
    }
    fn traits()
    where
        brasa_assets::map::Grid: Clone,
        brasa_assets::map::Grid: Copy,
        brasa_assets::map::Grid: Default,
        brasa_assets::map::Grid: Eq,
        brasa_assets::map::Grid: PartialEq,
        brasa_assets::map::Grid: Send,
        brasa_assets::map::Grid: Sync,
        brasa_assets::map::Grid: Unpin,
        brasa_assets::map::Grid: std::fmt::Debug,
        brasa_assets::map::Grid: std::panic::RefUnwindSafe,
        brasa_assets::map::Grid: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Layer) {
        match it {
            brasa_assets::map::Layer {
                name,
                visible,
                offset,
                parallax,
                opacity,
                tint,
                mode,
                properties,
                content,
                ..
            } => {
                let _: String = name;
                let _: bool = visible;
                let _: [f64; 2] = offset;
                let _: [f64; 2] = parallax;
                let _: u8 = opacity;
                let _: u32 = tint;
                let _: brasa_assets::map::Mode = mode;
                let _: String = properties;
                let _: brasa_assets::map::Content = content;
            }
        }
    }
    fn traits()
    where
        brasa_assets::map::Layer: Clone,
        brasa_assets::map::Layer: PartialEq,
        brasa_assets::map::Layer: Send,
        brasa_assets::map::Layer: Sync,
        brasa_assets::map::Layer: Unpin,
        brasa_assets::map::Layer: std::fmt::Debug,
        brasa_assets::map::Layer: std::panic::RefUnwindSafe,
        brasa_assets::map::Layer: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Map) {
        match it {
            brasa_assets::map::Map {
                grid,
                cell_size,
                reversed,
                parallax_origin,
                background,
                properties,
                images,
                tiles,
                layers,
                ..
            } => {
                let _: brasa_assets::map::Grid = grid;
                let _: [u16; 2] = cell_size;
                let _: [bool; 2] = reversed;
                let _: [f64; 2] = parallax_origin;
                let _: Option<u32> = background;
                let _: String = properties;
                let _: Vec<brasa_assets::Image> = images;
                let _: Vec<brasa_assets::map::Tile> = tiles;
                let _: Vec<brasa_assets::map::Layer> = layers;
            }
        }
    }
    fn tile<'s>(
        it: &'s brasa_assets::map::Map,
        number: u32,
    ) -> Option<&'s brasa_assets::map::Tile> {
        brasa_assets::map::Map::tile(it, number)
    }
    fn with_members<'s>(it: &'s brasa_assets::map::Map, index: usize) -> std::ops::Range<usize> {
        brasa_assets::map::Map::with_members(it, index)
    }
    fn traits()
    where
        brasa_assets::map::Map: Clone,
        brasa_assets::map::Map: Default,
        brasa_assets::map::Map: PartialEq,
        brasa_assets::map::Map: Send,
        brasa_assets::map::Map: Sync,
        brasa_assets::map::Map: Unpin,
        brasa_assets::map::Map: std::fmt::Debug,
        brasa_assets::map::Map: std::panic::RefUnwindSafe,
        brasa_assets::map::Map: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Mode) {
        match it {
            brasa_assets::map::Mode::Normal {} => {}
            brasa_assets::map::Mode::Add {} => {}
            brasa_assets::map::Mode::Multiply {} => {}
            _ => {}
        }
    }
    fn traits()
    where
        brasa_assets::map::Mode: Clone,
        brasa_assets::map::Mode: Copy,
        brasa_assets::map::Mode: Eq,
        brasa_assets::map::Mode: PartialEq,
        brasa_assets::map::Mode: Send,
        brasa_assets::map::Mode: Sync,
        brasa_assets::map::Mode: Unpin,
        brasa_assets::map::Mode: std::fmt::Debug,
        brasa_assets::map::Mode: std::panic::RefUnwindSafe,
        brasa_assets::map::Mode: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Object) {
        match it {
            brasa_assets::map::Object {
                id,
                name,
                class,
                shape,
                position,
                size,
                pivot,
                rotation,
                visible,
                opacity,
                cell,
                points,
                text,
                properties,
                ..
            } => {
                let _: u32 = id;
                let _: String = name;
                let _: String = class;
                let _: String = shape;
                let _: [f64; 2] = position;
                let _: [f64; 2] = size;
                let _: [f64; 2] = pivot;
                let _: f64 = rotation;
                let _: bool = visible;
                let _: u8 = opacity;
                let _: brasa_assets::map::Cell = cell;
                let _: Vec<[f64; 2]> = points;
                let _: String = text;
                let _: String = properties;
            }
        }
    }
    fn traits()
    where
        brasa_assets::map::Object: Clone,
        brasa_assets::map::Object: Default,
        brasa_assets::map::Object: PartialEq,
        brasa_assets::map::Object: Send,
        brasa_assets::map::Object: Sync,
        brasa_assets::map::Object: Unpin,
        brasa_assets::map::Object: std::fmt::Debug,
        brasa_assets::map::Object: std::panic::RefUnwindSafe,
        brasa_assets::map::Object: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_assets::map::Tile) {
        match it {
            brasa_assets::map::Tile {
                image,
                region,
                size,
                offset,
                animation,
                class,
                properties,
                ..
            } => {
                let _: u32 = image;
                let _: brasa_assets::Region = region;
                let _: [u16; 2] = size;
                let _: [i16; 2] = offset;
                let _: Vec<(u32, u32)> = animation;
                let _: String = class;
                let _: String = properties;
            }
        }
    }
    fn traits()
    where
        brasa_assets::map::Tile: Clone,
        brasa_assets::map::Tile: Default,
        brasa_assets::map::Tile: PartialEq,
        brasa_assets::map::Tile: Send,
        brasa_assets::map::Tile: Sync,
        brasa_assets::map::Tile: Unpin,
        brasa_assets::map::Tile: std::fmt::Debug,
        brasa_assets::map::Tile: std::panic::RefUnwindSafe,
        brasa_assets::map::Tile: std::panic::UnwindSafe,
    {
    }
};
