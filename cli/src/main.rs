//! The program `pegsmith`.

mod import;

fn main() -> std::process::ExitCode {
    let path = std::path::PathBuf::from(std::env::args().nth(2).unwrap());
    match import::convert(&std::fs::read_to_string(&path).unwrap(), &path.file_stem().unwrap().to_string_lossy()) {
        Ok(text) => print!("{text}"),
        Err(refusals) => {
            refusals.iter().for_each(|refusal| eprintln!("{:?}: {}", refusal.span, refusal.message));
            return 2.into();
        }
    }
    0.into()
}
