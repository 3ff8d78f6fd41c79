//! The two headline comparisons under criterion, which remembers the last run and so shows a regression.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use harness::{Canonical, data};
use peers::json::serde_json;
use pegsmith::{glob, json};
use std::{hint::black_box, time::Duration};

fn json_documents(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("json");
    for data::Document { name, text } in data::json_documents().unwrap() {
        let ours = Canonical::of_printed(json::parse(&text).unwrap().to_string());
        assert!(ours == Canonical::of(serde_json(&text)), "the trees of {name} differ");
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::new("pegsmith", &name), |b| b.iter(|| json::parse(black_box(&text))));
        group.bench_function(BenchmarkId::new("serde_json", &name), |b| b.iter(|| serde_json(black_box(&text))));
    }
}

fn glob_patterns(criterion: &mut Criterion) {
    let paths = data::paths().unwrap();
    let mut group = criterion.benchmark_group("glob");
    group.throughput(Throughput::Elements(paths.len() as u64));
    // A macro, so that each literal is compiled into its own loop.
    macro_rules! compare {
        ($($pattern:literal),*) => {$(
            let theirs = globset::GlobBuilder::new($pattern).literal_separator(true).build().unwrap().compile_matcher();
            let (ours, theirs) = (|path: &&String| glob!($pattern).is_match(*path), |path: &&String| theirs.is_match(path));
            assert!(paths.iter().filter(ours).eq(paths.iter().filter(theirs)), "the matches of {} differ", $pattern);
            group.bench_function(BenchmarkId::new("pegsmith", $pattern), |b| b.iter(|| black_box(&paths).iter().filter(ours).count()));
            group.bench_function(BenchmarkId::new("globset", $pattern), |b| b.iter(|| black_box(&paths).iter().filter(theirs).count()));
        )*};
    }
    compare!("**/*.ts", "src/**/test/**/*.{ts,js}", "src/*/*/{browser,common}/*[sS]ervice*.ts");
}

criterion_group! {
    name = headline;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = json_documents, glob_patterns
}
criterion_main!(headline);
