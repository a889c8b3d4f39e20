//! Written by `constants.py`: change that, and run it. Each polynomial P starts with its constant term.

pub struct Constants<T: 'static> {
    /// Two parts, of which the first times any exponent is exact.
    pub ln_2: &'static [T],
    /// Two parts, of which the first times 0 to 4 is exact.
    pub quarter_pi: &'static [T],
    /// Here `exp` has underflowed to zero.
    pub exp_least: T,
    /// Here it has overflowed.
    pub exp_most: T,
    /// eˣ = 1 + x + x² P(x), for |x| ≤ ln 2 / 2.
    pub exp: &'static [T],
    /// atanh x = x + x³ P(x²), for |x| ≤ (√2 − 1) / (√2 + 1).
    pub atanh: &'static [T],
    /// sin x = x + x³ P(x²), for |x| ≤ π / 4.
    pub sin: &'static [T],
    /// cos x = 1 − x² / 2 + x⁴ P(x²), for |x| ≤ π / 4.
    pub cos: &'static [T],
    /// Where `tanh` has just passed a half.
    pub tanh_near: T,
    /// tanh x = x + x³ P(x²), for |x| ≤ `tanh_near`.
    pub tanh: &'static [T],
    /// atan x = x + x³ P(x²), for |x| ≤ 1 / 2.
    pub atan: &'static [T],
    /// erf x = x + x P(x²), for |x| ≤ 1.
    pub erf: &'static [T],
    /// Here `erf` rounds to one.
    pub erf_most: T,
    /// ln erfc x = P(x − 1), for 1 ≤ x ≤ `erf_most`. Its error grows as erfc falls.
    pub ln_erfc: &'static [T],
}

#[allow(clippy::approx_constant, reason = "the parts of a constant are near it")]
pub const SINGLE: Constants<f32> = Constants {
    ln_2: &[0.69314575, 1.4286068e-6],
    quarter_pi: &[0.78539824, -8.146034e-8],
    exp_least: -105.0,
    exp_most: 89.0,
    exp: &[0.49999994, 0.16666521, 0.04166839, 0.0083687175, 0.0013814624],
    atanh: &[0.33333388, 0.19988783, 0.14935604],
    sin: &[-0.16666655, 0.00833216, -1.9515217e-4],
    cos: &[0.041666646, -0.0013887315, 2.4433106e-5],
    tanh_near: 0.55,
    tanh: &[-0.33333316, 0.13332586, -0.05385231, 0.021071672, -0.00627423],
    atan: &[-0.33333233, 0.19994226, -0.14175011, 0.10160021, -0.05132607],
    erf: &[0.12837917, -0.37612626, 0.112835854, -0.026853811, 0.0051883277, -8.010193e-4, 7.853859e-5],
    erf_most: 4.0,
    ln_erfc: &[-1.8496056, -2.6389663, -0.8431236, -0.04147633, 0.009843881, -0.0017872073, 1.7421383e-4],
};

#[allow(clippy::approx_constant, reason = "the parts of a constant are near it")]
pub const DOUBLE: Constants<f64> = Constants {
    ln_2: &[0.6931471805598903, 5.497923018708371e-14],
    quarter_pi: &[0.7853981633974483, 3.061616997868383e-17],
    exp_least: -746.0,
    exp_most: 710.0,
    exp: &[
        0.5000000000000011,
        0.1666666666666641,
        0.0416666666665301,
        0.008333333333494711,
        0.001388888894365014,
        1.984126950644684e-4,
        2.4801493075666392e-5,
        2.7557586214069177e-6,
        2.7630257175119976e-7,
        2.5000179740365224e-8,
    ],
    atanh: &[
        0.3333333333333367,
        0.19999999999707832,
        0.14285714371093952,
        0.1111109929582902,
        0.09091781734938692,
        0.07657034930969883,
        0.07397890868719152,
    ],
    sin: &[
        -0.1666666666666663,
        0.008333333333322108,
        -1.9841269829580085e-4,
        2.7557313617986092e-6,
        -2.505074721351466e-8,
        1.5896197388556008e-10,
    ],
    cos: &[
        0.041666666666666595,
        -0.001388888888887304,
        2.4801587288841343e-5,
        -2.7557314176227204e-7,
        2.087570041471196e-9,
        -1.1358513895526707e-11,
    ],
    tanh_near: 0.55,
    tanh: &[
        -0.33333333333332316,
        0.13333333333168684,
        -0.05396825387607053,
        0.021869485974641115,
        -0.008863194502332389,
        0.003591719685516877,
        -0.001453216705022907,
        5.791368784039624e-4,
        -2.103021946260645e-4,
        5.102134706539439e-5,
    ],
    atan: &[
        -0.3333333333333298,
        0.19999999999903165,
        -0.14285714276390135,
        0.11111110659800424,
        -0.09090896248413054,
        0.0769207396452345,
        -0.06663811100250085,
        0.058583019169543164,
        -0.051220181183020345,
        0.04186536482943122,
        -0.027435432661499275,
        0.010117165535236256,
    ],
    erf: &[
        0.12837916709551256,
        -0.3761263890318352,
        0.11283791670944185,
        -0.026866170643111465,
        0.00522397760611844,
        -8.548325929313305e-4,
        1.2055293576889376e-4,
        -1.4924712302285218e-5,
        1.644713158008276e-6,
        -1.6206313859999103e-7,
        1.3710980952796773e-8,
        -7.779469688196642e-10,
    ],
    erf_most: 6.0,
    ln_erfc: &[
        -1.8496055099332482,
        -2.6389675142347757,
        -0.8431072563594129,
        -0.041561098025076786,
        0.010033825179105638,
        -0.001977901215818187,
        2.3731643524855332e-4,
        2.6296324745228643e-5,
        -2.719896738769378e-5,
        9.67136883736941e-6,
        -2.1319312963763036e-6,
        2.0480561597666075e-7,
        5.8014932974667814e-8,
        -3.339251140891317e-8,
        8.519097829544868e-9,
        -1.3191585975497791e-9,
        1.193314983382102e-10,
        -4.865273254202294e-12,
    ],
};

/// Up to here, the number of quarter turns times any part of π / 2 but the last is exact.
pub const MODERATE: f64 = 8388608.0;

/// Parts of π / 2, enough for an `f32`.
pub const HALF_PI_SINGLE: [f64; 2] = [1.5707963276654482, -8.705515695504166e-10];

/// Parts of π / 2, enough for an `f64`. The second ends at 2⁻⁵³.
pub const HALF_PI_DOUBLE: [f64; 4] =
    [1.5707963276654482, -8.705515197604541e-10, -4.978996252159425e-17, 1.6446256936324258e-26];

/// π / 2, times 2⁶³.
pub const HALF_PI_FIXED: u64 = 0xc90fdaa22168c235;

/// The bits of 2 / π, from the highest. The binary point follows the first word.
pub const TWO_OVER_PI: [u64; 20] = [
    0x0000000000000000,
    0xa2f9836e4e441529,
    0xfc2757d1f534ddc0,
    0xdb6295993c439041,
    0xfe5163abdebbc561,
    0xb7246e3a424dd2e0,
    0x06492eea09d1921c,
    0xfe1deb1cb129a73e,
    0xe88235f52ebb4484,
    0xe99c7026b45f7e41,
    0x3991d639835339f4,
    0x9c845f8bbdf9283b,
    0x1ff897ffde05980f,
    0xef2f118b5a0a6d1f,
    0x6d367ecf27cb09b7,
    0x4f463f669e5fea2d,
    0x7527bac7ebe5f17b,
    0x3d0739f78a5292ea,
    0x6bfb5fb11f8d5d08,
    0x56033046fc7b6bab,
];
