//! Text and digits.

use super::*;

#[test]
fn digits_and_text_are_right_and_read_back() {
    for number in numbers(&[1, 2, 5, 70]) {
        let value = trimmed(&number);
        for base in [2, 3, 8, 10, 16, 36, 37, 255, 256] {
            let mut room = vec![7; bigmul::to_digits_size(base, &number).unwrap()];
            let digits = bigmul::to_digits(&mut room, base, &number).unwrap().to_vec();
            let horner = |sum: Vec<_>, &digit: &u8| mul_add(&[base.into()], &sum, &[digit.into()]);
            assert_eq!(digits.iter().fold(vec![], horner), value);
            assert!(digits[0] != 0 || digits == [0]);

            let mut short = vec![7; digits.len() - 1];
            assert_eq!(bigmul::to_digits(&mut short, base, &number), Err(Error::OutputTooSmall));
            assert!(short.iter().all(|&byte| byte == 7));

            let padded = [&[0; 70], &digits[..]].concat();
            let size = bigmul::from_digits_size(base, &padded).unwrap();
            assert!((value.len().max(1)..=value.len() + 1).contains(&size));
            assert_eq!(bigmul::from_digits(&mut vec![0; size], base, &padded), Ok(value.len()));
            assert_eq!(written(value.len(), |out| bigmul::from_digits(out, base, &padded)), value);

            if base <= 36 {
                let spell = |&digit: &u8| char::from_digit(digit.into(), base).unwrap();
                let text: String = digits.iter().map(spell).collect();
                assert_eq!(bigmul::to_text(&mut room[..text.len()], base, &number), Ok(&*text));
                assert_eq!(written(value.len(), |out| bigmul::from_text(out, base, &text)), value);
            }
        }
    }
    assert_eq!(written(0, |out| bigmul::from_digits(out, 10, &[])), []);
}

#[test]
fn bad_text_is_refused_and_located() {
    for (text, offset) in [("", 0), (" \n", 2), ("-1", 0), ("1.5", 1), ("12a", 2), ("1\0", 1)] {
        refuses(Error::InvalidText, 2, |out| bigmul::from_text(out, 10, text));
        assert_eq!(bigmul::invalid_text_offset(10, text), Ok(Some(offset)));
    }
    refuses(Error::InvalidText, 2, |out| bigmul::from_text(out, 10, b"1\xff"));
    refuses(Error::InvalidText, 2, |out| bigmul::from_digits(out, 10, &[1, 10]));
}

#[test]
fn bases_out_of_range_are_refused() {
    let refused = Some(Error::InvalidArgument);
    for base in [1, 37, 257, 1 << 31, u32::MAX] {
        assert_eq!(bigmul::to_text(&mut [0; 9], base, &[1]).err(), refused);
        assert_eq!(bigmul::to_text_size(base, &[1]).err(), refused);
        assert_eq!(bigmul::from_text_size(base, "1").err(), refused);
        assert_eq!(bigmul::invalid_text_offset(base, "1").err(), refused);
        refuses(Error::InvalidArgument, 2, |out| bigmul::from_text(out, base, "1"));
    }
    for base in [0, 1, 257, 1 << 31, u32::MAX] {
        assert_eq!(bigmul::to_digits(&mut [0; 9], base, &[1]).err(), refused);
        assert_eq!(bigmul::to_digits_size(base, &[1]).err(), refused);
        assert_eq!(bigmul::from_digits_size(base, &[0]).err(), refused);
        refuses(Error::InvalidArgument, 2, |out| bigmul::from_digits(out, base, &[0]));
    }
}
