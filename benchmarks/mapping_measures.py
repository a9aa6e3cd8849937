"""The measures of gamut and H-K mapping, from Rec.2020 (gamma 2.4) to sRGB, all computed with colour-science.

`convert` is any function from Rec.2020 code values, shape (N, 3), to sRGB code values.
"""

import itertools

import colour
import numpy as np

WHITE = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["D65"]
REC2020 = colour.normalised_primary_matrix(colour.RGB_COLOURSPACES["ITU-R BT.2020"].primaries, WHITE)
SRGB = colour.normalised_primary_matrix(colour.RGB_COLOURSPACES["sRGB"].primaries, WHITE)
CORNERS = np.array([[1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1], [1, 0, 1]], float)


def source_xyz(codes):
    return codes**2.4 @ REC2020.T


def source_codes(xyz):
    return np.clip(xyz @ np.linalg.inv(REC2020).T, 0, 1) ** (1 / 2.4)


def srgb_xyz(codes):
    return colour.cctf_decoding(np.clip(codes, 0, 1)) @ SRGB.T


def lab(xyz):
    return colour.XYZ_to_Lab(xyz, WHITE)


def chroma(xyz):
    return np.hypot(*lab(xyz)[:, 1:].T)


def per_channel_clip(codes):
    return colour.cctf_encoding(np.clip(source_xyz(codes) @ np.linalg.inv(SRGB).T, 0, 1))


def random_codes(seed=1):
    """30,000 random code values, as those outside sRGB and those inside."""
    codes = np.random.default_rng(seed).random((30_000, 3))
    linear = source_xyz(codes) @ np.linalg.inv(SRGB).T
    outside = ((linear < 0) | (linear > 1)).any(axis=1)
    return codes[outside], codes[~outside]


def hue_shifts(convert):
    codes = random_codes()[0]
    codes = codes[lab(source_xyz(codes))[:, 0] > 10]
    before, after = (colour.XYZ_to_IPT(xyz) @ [0, 1, 1j] for xyz in (source_xyz(codes), srgb_xyz(convert(codes))))
    return np.abs(np.angle(after / before, deg=True))


def differences(convert, codes):
    return colour.delta_E(lab(source_xyz(codes)), lab(srgb_xyz(convert(codes))))


def ramps():
    """256-step ramps between every two corners of the cube, and between random points in it and on its faces."""
    rng = np.random.default_rng(2)
    ends = [*itertools.combinations(itertools.product((0, 1), repeat=3), 2), *rng.random((300, 2, 3))]
    ends = np.array([*ends, *np.clip(rng.random((300, 2, 3)) * 2 - 0.5, 0, 1)])
    return ends[:, :1] + np.linspace(0, 1, 256)[:, None] * (ends[:, 1:] - ends[:, :1])


def worst_jump(convert, to_xyz=srgb_xyz):
    codes = ramps()
    result = to_xyz(convert(codes.reshape(-1, 3))).reshape(codes.shape)
    before, after = (np.linalg.norm(np.diff(lab(xyz), axis=1), axis=2) for xyz in (source_xyz(codes), result))
    return max(0, (after - 2 * before).max())


def flat_share(convert):
    """Outside colours for which 8% less chroma changes the output by under 5% of that difference."""
    codes = random_codes()[0]
    paler = source_codes(colour.Lab_to_XYZ(lab(source_xyz(codes)) * [1, 0.92, 0.92], WHITE))
    before = np.linalg.norm(lab(source_xyz(codes)) - lab(source_xyz(paler)), axis=1)
    after = np.linalg.norm(lab(srgb_xyz(convert(codes))) - lab(srgb_xyz(convert(paler))), axis=1)
    return np.mean(after < 0.05 * before)


def corner_chromas(convert):
    return chroma(srgb_xyz(convert(CORNERS))) / chroma(srgb_xyz(CORNERS))


def muted_shift(convert):
    muted = np.array(list(itertools.product(np.linspace(0.4, 0.7, 13), repeat=3)))
    return differences(convert, source_codes(srgb_xyz(muted))).max()


def hellwig(xyz):
    """J and J_HK under the conditions of the srgb profile."""
    dim = colour.VIEWING_CONDITIONS_HELLWIG2022["Dim"]
    found = colour.XYZ_to_Hellwig2022(xyz * 100, colour.xy_to_XYZ(WHITE) * 100, 16, 20, dim, True, compute_H=False)
    return found.J, np.sqrt(found.J**2 + 66 * found.C)


def apparent_lightness_error(convert):
    """RMS error in J_HK of the outside colours with J from 30 to 70."""
    codes = random_codes()[0]
    J, before = hellwig(source_xyz(codes))
    errors = (hellwig(srgb_xyz(convert(codes)))[1] - before)[(J >= 30) & (J <= 70)]
    return np.sqrt(np.mean(errors**2))
