use super::{NEVER, Tuning, file};
use crate::arch::Backend;

const PORTABLE: Backend = Backend::Portable;

/// The table, and the warning or the fault.
fn read(file: impl AsRef<[u8]>) -> Result<(Tuning, Option<String>), String> {
    let mut bytes = file.as_ref().to_vec();
    let parsed = file::parse(&mut bytes, PORTABLE).map_err(|fault| fault.to_string())?;
    Ok((parsed.0, parsed.1.map(|warning| warning.to_string())))
}

#[test]
fn every_builtin_table_is_legal_and_reads_back() {
    for backend in Backend::available() {
        let builtin = Tuning::builtin(backend);
        let mut text = file::print(builtin, backend).into_bytes();
        assert!(
            matches!(file::parse(&mut text, backend), Ok((tuning, None)) if tuning == *builtin)
        );
    }
}

/// Every file that a release has written must load in every later one. Add to this; change nothing.
#[test]
fn a_file_of_version_1_loads_whole() {
    let text = include_str!("version-1.tuning");
    let (tuning, warning) = read(text).unwrap();
    assert_eq!(warning, None);
    let printed = file::print(&tuning, PORTABLE);
    text.lines().for_each(|line| assert!(printed.lines().any(|kept| kept == line), "{line}"));
}

#[test]
fn the_operations_follow_a_files_transforms_unless_it_has_their_keys() {
    let (tuning, _) = read("bigmul tuning 1\ncomplex_fft = 600\nroot_in_blocks = 77\n").unwrap();
    assert_eq!([tuning.newton, tuning.division_in_blocks, tuning.root_in_blocks], [600, 900, 77]);
    for first in [48, NEVER] {
        let (tuning, _) = read(format!("bigmul tuning 1\ncomplex_fft = {first}\n")).unwrap();
        assert!(Tuning::FIELDS.iter().all(|key| key.legal.contains(&key.get(&tuning))));
    }
}

#[test]
fn a_file_is_read_as_people_edit_it() {
    let mut expected = *Tuning::builtin(PORTABLE);
    (expected.karatsuba.square, expected.ntt.product, expected.toom32) = (31, 150_000, NEVER);
    let plain = "bigmul tuning 1\nkaratsuba_square = 31\nntt = 150000\ntoom32 = never\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}# é☃\r\n{plain}").encode_utf16().flat_map(bytes).collect()
    };
    let files: [Vec<u8>; 9] = [
        plain.into(),
        plain.replace("31", "\"31\"").replace("never", "'never'").into(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        plain.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        [b"; caf\xe9\n\n", plain.trim().as_bytes()].concat(),
        "# mine\n\n  BigMul  Tuning\t1\nBackend: Portable\nKaratsuba-Square\t31 # was 24\nNTT=150,000\ntoom32 Never".into(),
        format!("{plain}ntt = 2000\nntt\u{a0}=\u{a0}150 000 // the last one counts\n").into(),
    ];
    for file in files {
        assert_eq!(read(&file), Ok((expected, None)), "{}", file.escape_ascii());
    }
}

#[test]
fn unknown_keys_get_one_warning_and_the_rest_applies() {
    let (tuning, warning) =
        read("bigmul tuning 1\ntoom9 = 4\nkaratsuba = 30\nlater = x\n").unwrap();
    assert_eq!(tuning.karatsuba.product, 30);
    assert_eq!(warning.unwrap(), "2: ignoring the unknown key \"toom9\", and 1 more");
}

#[test]
fn a_fault_names_its_line_and_cause() {
    let fault = |lines: &str| read(format!("bigmul tuning 1\r\n\r\n{lines}")).unwrap_err();
    assert_eq!(fault("backend = avx2"), "3: the file is for \"avx2\", not portable");
    assert_eq!(fault("ntt = never"), "3: ntt takes 1000 to 350001, not \"never\"");
    for value in ["10", "", "-30", "30.5", "3,0", "3 0", "1e2", "30 limbs"] {
        assert_eq!(
            fault(&format!("karatsuba = {value}")),
            format!("3: karatsuba takes 11 or more, or never, not \"{value}\"")
        );
    }
    assert_eq!(read("bigmul tuning 2\n").unwrap_err(), "1: this bigmul reads version 1, not \"2\"");
    for (text, line) in [("", 1), ("\nkaratsuba = 30\n", 2), ("\x7fELF\0\0", 1)] {
        assert_eq!(
            read(text).unwrap_err(),
            format!("{line}: a tuning file starts with \"bigmul tuning 1\"")
        );
    }
}
