//! The timing of an image whose tiles are the frames of an animation.

use crate::error::{Result, ensure};

pub(crate) const MAX_FRAMES: usize = 1 << 16;
pub(crate) const MAX_TAGS: usize = 4096;
const MAX_NAME_BYTES: usize = 255;

/// How long each frame shows, and the names of runs of frames.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Animation {
    /// When each frame starts, in milliseconds, and then when the last one ends.
    starts: Vec<u64>,
    /// In the order of their names.
    tags: Vec<Tag>,
}

/// A named run of frames.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tag {
    /// Its name.
    pub name: String,
    /// Its lowest frame.
    pub first: u32,
    /// Its highest frame.
    pub last: u32,
    /// Whether it starts at `last` and goes down.
    pub reversed: bool,
    /// Whether it turns round at each end, without showing that frame twice.
    pub ping_pong: bool,
    /// How often it goes from one end to the other before it stays there; 0 is for ever.
    pub passes: u16,
}

impl Tag {
    /// A run that loops forwards.
    pub fn new(name: &str, first: u32, last: u32) -> Self {
        Self { name: name.into(), first, last, ..Self::default() }
    }
}

impl Animation {
    /// Takes each frame's duration in milliseconds. Of tags with one name, the first is kept.
    pub fn new(durations: &[u32], mut tags: Vec<Tag>) -> Result<Self> {
        let count = durations.len();
        ensure!((1..=MAX_FRAMES).contains(&count), "an animation has 1 to {MAX_FRAMES} frames");
        ensure!(!durations.contains(&0), "a frame lasts no time");
        ensure!(tags.len() <= MAX_TAGS, "its tags pass the limit of {MAX_TAGS}");
        for Tag { name, first, last, .. } in &tags {
            ensure!(name.len() <= MAX_NAME_BYTES, "a tag's name is over {MAX_NAME_BYTES} bytes");
            ensure!(first <= last && *last < count as u32, "tag {name:?} has no frames");
        }
        tags.sort_by(|a, b| a.name.cmp(&b.name));
        tags.dedup_by(|a, b| a.name == b.name);
        let mut starts = vec![0];
        for (index, &duration) in durations.iter().enumerate() {
            starts.push(starts[index] + u64::from(duration));
        }
        Ok(Self { starts, tags })
    }

    /// Each frame's duration in milliseconds.
    pub fn durations(&self) -> impl ExactSizeIterator<Item = u32> {
        self.starts.windows(2).map(|pair| (pair[1] - pair[0]) as u32)
    }

    /// The tags, in the order of their names.
    pub fn tags(&self) -> &[Tag] {
        &self.tags
    }

    /// The frame that shows so many milliseconds into a tag; `None` if there is no such tag.
    /// The tag `""` is the whole animation, looping.
    pub fn frame_at(&self, tag: &str, milliseconds: i128) -> Option<u32> {
        let whole = Tag::new("", 0, self.starts.len() as u32 - 2);
        let tag = match tag {
            "" => &whole,
            _ => &self.tags[self.tags.binary_search_by(|it| it.name.as_str().cmp(tag)).ok()?],
        };
        let (start, end) = (self.start(tag.first), self.start(tag.last + 1));
        let played = self.time_into_pass(tag, milliseconds);
        let time = if tag.reversed { end - 1 - played } else { start + played };
        Some(self.starts.partition_point(|&start| i128::from(start) <= time) as u32 - 1)
    }

    fn start(&self, frame: u32) -> i128 {
        self.starts[frame as usize].into()
    }

    /// The moment of the tag's first pass that shows the same frame as `time` does.
    fn time_into_pass(&self, tag: &Tag, mut time: i128) -> i128 {
        let length = self.start(tag.last + 1) - self.start(tag.first);
        let passes = i128::from(tag.passes);
        if !tag.ping_pong || tag.first == tag.last {
            let time = if passes > 0 { time.clamp(0, passes * length - 1) } else { time };
            return time.rem_euclid(length);
        }
        let ends = if tag.reversed { [tag.last, tag.first] } else { [tag.first, tag.last] };
        let [near, far] = ends.map(|frame| self.start(frame + 1) - self.start(frame));
        let round_trip = 2 * length - near - far;
        if passes > 0 {
            let last_pass = if passes % 2 == 1 { length } else { near };
            time = time.clamp(0, passes / 2 * round_trip + last_pass - 1);
        }
        let time = time.rem_euclid(round_trip);
        if time < length { time } else { length - far - 1 - (time - length) }
    }
}
