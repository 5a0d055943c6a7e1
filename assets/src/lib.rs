//! Brasa's bank formats, built-in font and importers.
