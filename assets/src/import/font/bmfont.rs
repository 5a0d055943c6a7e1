//! AngelCode's BMFont, in its text, XML and binary forms, with the images that it names.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Builder, MISSING, Metrics, ink};
use crate::error::{Result, ensure, error};
use crate::import::bytes::Bytes;
use crate::import::element::{Element, MAX_ELEMENTS, Source};
use crate::import::image::{self, Rgba, pixels_of};
use crate::import::{Job, beside, xml};
use crate::{Font, Image, Region};

/// The `chnl` of a glyph that uses every channel.
const ALL_CHANNELS: u8 = 15;

pub(in crate::import) fn import(job: &Job) -> Result<Font> {
    let records = records(job)?;
    let all = |name| records.iter().filter(move |record| record.is(name));
    let common = all("common").next().ok_or_else(|| error!("it is not a BMFont file"))?;
    let (mut pages, mut bytes) = (BTreeMap::new(), 0);
    for page in all("page") {
        let image = image::named(job, &beside(job.path, &page.required::<String>("file")?), None)?;
        bytes += image.mask().len() * 3;
        crate::table::check_total([bytes])?;
        let opaque = image.mask().iter().all(|&alpha| alpha == 0xff);
        pages.insert(page.required::<u32>("id")?, (image, opaque));
    }

    let mut font = Builder::new(job);
    for record in all("char") {
        let id: i64 = record.required("id")?;
        let Some(character) = character(id).or((id == -1).then_some(MISSING)) else { continue };
        let [[x, y], [width, height]] =
            [record.pair(["x", "y"], 0)?, record.pair(["width", "height"], 0)?];
        let whole = |name| Ok(libm::round(record.optional(name)?.unwrap_or(0.0)) as i32);
        let (offset, advance) = ([whole("xoffset")?, whole("yoffset")?], whole("xadvance")?);
        let metrics = Metrics { size: [width, height].map(i32::from), offset, advance };
        font.add(character, metrics, || {
            let page = pages.get(&record.optional("page")?.unwrap_or(0));
            let (image, opaque) = page.ok_or_else(|| record.fault("its page is not listed"))?;
            let channels = record.optional("chnl")?.unwrap_or(ALL_CHANNELS);
            Ok(glyph_pixels(image, *opaque, Region { x, y, width, height }, channels))
        })?;
    }
    for record in all("kerning") {
        let [first, second] = record.pair(["first", "second"], 0)?.map(character);
        if let Some(pair) = first.zip(second) {
            font.kern(pair.into(), libm::round(record.required("amount")?) as i32);
        }
    }
    let line_height = common.required("lineHeight")?;
    font.finish(line_height, line_height / 4)
}

fn character(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

fn glyph_pixels(page: &Image, opaque: bool, region: Region, channels: u8) -> Vec<Rgba> {
    let pixels = pixels_of(page, region).map(|pixel @ [red, green, blue, alpha]| match channels {
        1 => ink(blue),
        2 => ink(green),
        4 => ink(red),
        8 => ink(alpha),
        // A page with no alpha is white on black.
        _ if opaque => ink(green),
        _ => pixel,
    });
    pixels.collect()
}

/// The file's `common`, `page`, `char` and `kerning` records, whichever form it has.
fn records(job: &Job) -> Result<Vec<Element>> {
    let bytes = job.bytes(job.path)?;
    let path = job.path.into();
    if let Some(blocks) = bytes.strip_prefix(b"BMF\x03") {
        return binary_records(&Rc::new(Source { path, text: String::new() }), Bytes(blocks));
    }
    // BMFont writes the face's name in the system's code page.
    let text =
        crate::decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
    if !text.trim_start().starts_with('<') {
        return text_records(&Rc::new(Source { path, text }));
    }
    let mut records = xml::parse(Source { path, text })?.children;
    let lists = records.iter_mut().flat_map(|list| std::mem::take(&mut list.children));
    let members: Vec<_> = lists.collect();
    records.extend(members);
    Ok(records)
}

/// Each line is a name and then `key=value` pairs, where a value can be in quotes.
fn text_records(source: &Rc<Source>) -> Result<Vec<Element>> {
    let (mut records, mut offset) = (Vec::new(), 0);
    for line in source.text.split_inclusive('\n') {
        ensure!(records.len() < MAX_ELEMENTS, "its lines pass the limit of {MAX_ELEMENTS}");
        let (name, mut rest) = line.trim().split_once(char::is_whitespace).unwrap_or_default();
        let mut record = Element::new(name, source, offset);
        while let Some((key, value)) = rest.split_once('=')
            && record.attributes.len() < 32
        {
            let text;
            (text, rest) = match value.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
                None => value.split_once(char::is_whitespace).unwrap_or((value, "")),
            };
            record.set(key.trim(), text);
        }
        records.push(record);
        offset += line.len();
    }
    Ok(records)
}

fn binary_records(source: &Rc<Source>, mut file: Bytes) -> Result<Vec<Element>> {
    // Each field's name and its bytes, negative if it is signed.
    #[rustfmt::skip]
    const CHAR: &[(&str, i8)] = &[
        ("id", -4), ("x", 2), ("y", 2), ("width", 2), ("height", 2),
        ("xoffset", -2), ("yoffset", -2), ("xadvance", -2), ("page", 1), ("chnl", 1),
    ];
    let mut records = Vec::new();
    while !file.0.is_empty() {
        let (kind, length) = (file.u8()?, file.u32()? as usize);
        let mut block = Bytes(file.take(length)?);
        let (name, fields): (_, &[(&str, i8)]) = match kind {
            2 => ("common", &[("lineHeight", 2)]),
            3 => ("page", &[]),
            4 => ("char", CHAR),
            5 => ("kerning", &[("first", 4), ("second", 4), ("amount", -2)]),
            _ => continue,
        };
        let first = records.len();
        while !block.0.is_empty() && (name != "common" || records.len() == first) {
            ensure!(records.len() < MAX_ELEMENTS, "its records pass the limit of {MAX_ELEMENTS}");
            let mut record = Element::new(name, source, 0);
            for &(key, size) in fields {
                let bytes = block.take(size.unsigned_abs().into())?;
                let fill = -i64::from(size < 0 && bytes[bytes.len() - 1] >= 0x80);
                let number = bytes.iter().rfold(fill, |number, &it| number << 8 | i64::from(it));
                record.set(key, &number.to_string());
            }
            if name == "page" {
                let length = block.0.iter().take_while(|&&byte| byte != 0).count();
                record.set("id", &(records.len() - first).to_string());
                record.set("file", &String::from_utf8_lossy(&block.take(length + 1)?[..length]));
            }
            records.push(record);
        }
    }
    Ok(records)
}
