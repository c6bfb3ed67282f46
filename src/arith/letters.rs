//! The LMFDB's lettering a, b, …, z, ba, bb, …: base 26 with the digit a for zero.

/// The letters of a position that counts from 0.
///
/// ```
/// assert_eq!(hidadb::arith::letters(26), "ba");
/// ```
pub fn letters(index: usize) -> String {
    let mut text = if index >= 26 { letters(index / 26) } else { String::new() };
    text.push(char::from(b'a' + (index % 26) as u8));
    text
}

/// The position that `text` names, if [`letters`] could have written it.
pub fn index_of_letters(text: &str) -> Option<usize> {
    if text.is_empty() || (text.len() > 1 && text.starts_with('a')) {
        return None;
    }
    text.bytes().try_fold(0usize, |index, byte| {
        let digit = byte.is_ascii_lowercase().then(|| usize::from(byte - b'a'))?;
        index.checked_mul(26)?.checked_add(digit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_and_positions_are_inverse() {
        assert!((0..20_000).all(|index| index_of_letters(&letters(index)) == Some(index)));
        for text in ["", "ab", "B", "b1", &"z".repeat(40)] {
            assert_eq!(index_of_letters(text), None);
        }
    }
}
