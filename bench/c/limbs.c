#include "limbs.h"

/* SplitMix64. */
void fill_random(limb *limbs, size_t count, limb seed) {
    for (size_t i = 0; i < count; i++) {
        limb bits = seed += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        limbs[i] = bits ^ bits >> 31;
    }
}

unsigned __int128 residue(const limb *limbs, size_t count, limb prime) {
    unsigned __int128 remainder = 0;
    while (count--) remainder = (remainder << 64 | limbs[count]) % prime;
    return remainder;
}

int compare_limbs(const limb *u, const limb *v, size_t count) {
    while (count--)
        if (u[count] != v[count]) return u[count] < v[count] ? -1 : 1;
    return 0;
}

size_t significant_limbs(const limb *limbs, size_t count) {
    while (count && !limbs[count - 1]) count--;
    return count;
}

void zero_from(limb *limbs, size_t from, size_t count) {
    for (size_t i = from; i < count; i++) limbs[i] = 0;
}
