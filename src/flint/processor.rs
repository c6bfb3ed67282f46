//! Whether this processor can run FLINT, which makes no check of its own.

/// The instruction sets that FLINT was compiled to use and this processor lacks.
pub(crate) fn missing_instructions() -> Vec<&'static str> {
    let needed: Vec<_> = env!("FLINT_COMPILER_MACROS").split(' ').collect();
    let missing = instruction_sets().into_iter().filter(|(_, exists)| !exists);
    missing.map(|(name, _)| name).filter(|name| needed.contains(name)).collect()
}

/// Those that a C compiler may use unasked, by the names of its macros.
#[cfg(target_arch = "x86_64")]
fn instruction_sets() -> Vec<(&'static str, bool)> {
    macro_rules! detect {
        ($($name:literal $feature:tt)*) => { vec![$(($name, is_x86_feature_detected!($feature))),*] };
    }
    detect! {
        "SSE3" "sse3" "SSSE3" "ssse3" "SSE4_1" "sse4.1" "SSE4_2" "sse4.2" "SSE4A" "sse4a"
        "POPCNT" "popcnt" "LZCNT" "lzcnt" "MOVBE" "movbe" "BMI" "bmi1" "BMI2" "bmi2" "ADX" "adx"
        "AVX" "avx" "AVX2" "avx2" "FMA" "fma" "F16C" "f16c" "GFNI" "gfni" "AVXVNNI" "avxvnni"
        "AVX512F" "avx512f" "AVX512BW" "avx512bw" "AVX512CD" "avx512cd" "AVX512DQ" "avx512dq"
        "AVX512VL" "avx512vl" "AVX512IFMA" "avx512ifma" "AVX512VBMI" "avx512vbmi"
        "AVX512VBMI2" "avx512vbmi2" "AVX512VNNI" "avx512vnni" "AVX512BITALG" "avx512bitalg"
        "AVX512VPOPCNTDQ" "avx512vpopcntdq"
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn instruction_sets() -> Vec<(&'static str, bool)> {
    Vec::new()
}
