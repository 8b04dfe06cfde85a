#include "reference_linear.h"

typedef unsigned __int128 wide;

limb reference_add(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn) {
    wide sum = 0;
    for (size_t i = 0; i < un; i++) rp[i] = sum = (wide)up[i] + (i < vn ? vp[i] : 0) + (sum >> 64);
    return sum >> 64;
}

limb reference_sub(limb *rp, const limb *up, size_t un, const limb *vp, size_t vn) {
    wide rest = 0;
    for (size_t i = 0; i < un; i++)
        rp[i] = rest = (wide)up[i] - (i < vn ? vp[i] : 0) - (rest >> 127);
    return rest >> 127;
}

limb reference_add_1(limb *rp, const limb *up, size_t n, limb v) {
    return reference_add(rp, up, n, &v, 1);
}

limb reference_sub_1(limb *rp, const limb *up, size_t n, limb v) {
    return reference_sub(rp, up, n, &v, 1);
}

limb reference_neg(limb *rp, const limb *up, size_t n) {
    reference_com(rp, up, n);
    return !reference_add_1(rp, rp, n, 1);
}

void reference_com(limb *rp, const limb *up, size_t n) {
    for (size_t i = 0; i < n; i++) rp[i] = ~up[i];
}

int reference_cmp(const limb *up, const limb *vp, size_t n) {
    while (n--)
        if (up[n] != vp[n]) return up[n] > vp[n] ? 1 : -1;
    return 0;
}

int reference_zero_p(const limb *up, size_t n) {
    return is_filled_with(up, n, 0);
}

limb reference_lshift(limb *rp, const limb *up, size_t n, unsigned count) {
    wide bits = 0;
    for (size_t i = 0; i < n; i++) rp[i] = bits = (wide)up[i] << count | bits >> 64;
    return bits >> 64;
}

limb reference_rshift(limb *rp, const limb *up, size_t n, unsigned count) {
    wide bits = 0;
    while (n--) rp[n] = (bits = (wide)up[n] << (64 - count) | bits << 64) >> 64;
    return bits;
}

void reference_copyi(limb *rp, const limb *up, size_t n) {
    for (size_t i = 0; i < n; i++) rp[i] = up[i];
}

void reference_copyd(limb *rp, const limb *up, size_t n) {
    while (n--) rp[n] = up[n];
}

void reference_zero(limb *rp, size_t n) {
    fill_with(rp, n, 0);
}

limb reference_divrem_1(limb *qp, size_t qxn, const limb *up, size_t n, limb d) {
    wide rest = 0;
    for (size_t i = qxn + n; i--; rest %= d) {
        rest = rest << 64 | (i < qxn ? 0 : up[i - qxn]);
        qp[i] = rest / d;
    }
    return rest;
}

limb reference_mod_1(const limb *up, size_t n, limb d) {
    wide rest = 0;
    while (n--) rest = (rest << 64 | up[n]) % d;
    return rest;
}
