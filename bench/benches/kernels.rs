//! The kernels on every back end of this CPU, named `kernel/back end/limbs`.

use bigmul::{
    Algorithm, Limb,
    internals::{algorithm::schoolbook, arch::Backend, multiplier::Operands, nat, plan::Context},
};
use criterion::{Bencher, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use std::{hint::black_box, time::Duration};

/// Random limbs, since the complex FFT plans by its operands' norms.
fn limbs(len: usize, mut state: Limb) -> Vec<Limb> {
    let next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state
    };
    std::iter::repeat_with(next).take(len).collect()
}

/// Benches `kernel` on two operands of each length, with room for their product.
fn bench<R>(
    criterion: &mut Criterion,
    name: &str,
    lengths: &[usize],
    kernel: impl Fn(Backend, &mut [Limb], &[Limb], &[Limb]) -> R,
) {
    let mut group = criterion.benchmark_group(name);
    for backend in Backend::available() {
        for &len in lengths {
            group.throughput(Throughput::Elements(len as u64));
            group.bench_function(BenchmarkId::new(backend.name(), len), |bencher: &mut Bencher| {
                let (u, v, mut result) = (limbs(len, 1), limbs(len, 2), limbs(2 * len, 3));
                bencher.iter(|| kernel(backend, black_box(&mut result), black_box(&u), &v));
            });
        }
    }
    group.finish();
}

fn linear(c: &mut Criterion) {
    const LENGTHS: &[usize] = &[16, 1000];
    bench(c, "add", LENGTHS, |on, r, u, v| nat::add(on, &mut r[..u.len()], u, v));
    bench(c, "sub", LENGTHS, |on, r, u, v| nat::sub(on, &mut r[..u.len()], u, v));
    bench(c, "shl", LENGTHS, |on, r, u, _| nat::shl(on, &mut r[..u.len()], u, 13));
    bench(c, "mul_1", LENGTHS, |on, r, u, v| nat::mul_1(on, &mut r[..u.len()], u, v[0]));
    bench(c, "addmul_1", LENGTHS, |on, r, u, v| nat::addmul_1(on, &mut r[..u.len()], u, v[0]));
    bench(c, "submul_1", LENGTHS, |on, r, u, v| nat::submul_1(on, &mut r[..u.len()], u, v[0]));
}

fn basecase(c: &mut Criterion) {
    const LENGTHS: &[usize] = &[4, 16, 64];
    bench(c, "schoolbook", LENGTHS, |on, r, u, v| schoolbook::mul(on, r, Operands::product(u, v)));
    bench(c, "square", LENGTHS, |on, r, u, _| schoolbook::mul(on, r, Operands::square(u)));
}

fn transforms(c: &mut Criterion) {
    for (algorithm, lengths) in [
        (Algorithm::ComplexFft, [512, 4096]),
        (Algorithm::Ntt, [4096, 65536]),
        (Algorithm::FftNtt, [4096, 65536]),
    ] {
        bench(c, algorithm.name(), &lengths, |on, r, u, v| {
            Context::builtin(on)
                .mul_with(algorithm, None, r, Operands::product(u, v))
                .expect("a product")
        });
    }
}

criterion_group! {
    name = kernels;
    config = Criterion::default()
        .sample_size(20)
        .nresamples(10_000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400));
    targets = linear, basecase, transforms
}
criterion_main!(kernels);
