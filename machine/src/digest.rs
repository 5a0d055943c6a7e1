//! Hashes of output. They are XXH3 over little-endian bytes, so every platform agrees.

use xxhash_rust::xxh3::xxh3_64;

/// Extends a digest by one hash.
pub fn chain(digest: u64, hash: u64) -> u64 {
    xxh3_64([digest.to_le_bytes(), hash.to_le_bytes()].as_flattened())
}

/// Extends a digest by one tick's samples.
pub fn sound(digest: u64, samples: &[i16]) -> u64 {
    chain(digest, hash_samples(samples))
}

/// Extends a digest by some lines. With none, it is unchanged.
pub fn log(digest: u64, lines: &[String]) -> u64 {
    lines.iter().map(|line| xxh3_64(line.as_bytes())).fold(digest, chain)
}

fn hash_samples(samples: &[i16]) -> u64 {
    if cfg!(target_endian = "little") {
        xxh3_64(bytemuck::cast_slice(samples))
    } else {
        xxh3_64(&samples.iter().flat_map(|sample| sample.to_le_bytes()).collect::<Vec<u8>>())
    }
}
