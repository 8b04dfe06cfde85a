// Tests bigmul.hpp against identities and the built-in integers, and with HAVE_GMP against GMP.

#define check(condition) ((condition) ? 1 : 0)
#define mul(a, b, m) ((a) * (b) % (m))
#include <bigmul.hpp>
static_assert(check(mul(3, 4, 5) == 2), "the program's macros outlast the header");
#undef check
#undef mul

#include <cstdio>
#include <cstdlib>
#include <iomanip>
#include <sstream>
#ifdef HAVE_GMP
#include <gmp.h>
#endif

using bigmul::natural;

#define EXPECT(...) expect((__VA_ARGS__), __LINE__, #__VA_ARGS__)

#define EXPECT_THROWS(exception, ...)                            \
    do {                                                         \
        try {                                                    \
            (void)(__VA_ARGS__);                                 \
            expect(false, __LINE__, #__VA_ARGS__ " must throw"); \
        } catch (const exception &) {}                           \
    } while (false)

static void expect(bool holds, int line, const char *claim) {
    if (holds) return;
    std::fprintf(stderr, "line %d: %s\n", line, claim);
    std::exit(1);
}

// While this is set, every allocation of the C++ side fails.
static bool is_exhausted = false;

void *operator new(std::size_t size) {
    void *block = is_exhausted ? nullptr : std::malloc(size == 0 ? 1 : size);
    return block ? block : throw std::bad_alloc();
}

void operator delete(void *block) noexcept {
    std::free(block);
}

void operator delete(void *block, std::size_t) noexcept {
    std::free(block);
}

static_assert(std::is_nothrow_move_constructible_v<natural>);
static_assert(std::is_nothrow_move_assignable_v<natural>);
static_assert(std::is_convertible_v<int, natural> && !std::is_convertible_v<natural, int>);
static_assert(!std::is_constructible_v<natural, double> && !std::is_constructible_v<natural, bool>);
static_assert(!std::is_copy_constructible_v<bigmul::prepared>);
static_assert(!std::is_copy_constructible_v<bigmul::modulus>);
static_assert(!std::is_constructible_v<bigmul::residue, natural, bigmul::modulus>);

static std::vector<natural> samples() {
    std::vector<natural> numbers = {0, 1, 2, 10};
    std::uint64_t state = 1;
    for (std::size_t size : {1u, 2u, 3u, 9u, 70u, 400u}) {
        std::vector<bigmul::limb> mixed(size), ones(size, ~bigmul::limb{0}), power(size + 1);
        for (bigmul::limb &limb : mixed) limb = state = state * 6364136223846793005u + 1;
        power.back() = 1;
        for (const auto &limbs : {mixed, ones, power})
            numbers.push_back(natural::from_limbs(limbs));
    }
    return numbers;
}

static void check_pair(const natural &u, const natural &v) {
    const natural sum = u + v, product = u * v;
    EXPECT(sum - v == u && sum * sum == u * u + 2 * product + v * v);
    EXPECT((natural(u) += v) == sum && (natural(sum) -= u) == v && (natural(u) *= v) == product);
    EXPECT((u < v) + (u == v) + (u > v) == 1 && u <= sum && sum >= v && (sum != u) == bool(v));
    EXPECT(u * bigmul::prepared(v) == product && bigmul::prepared(u, 400) * v == product);
    if (u < v) EXPECT_THROWS(std::domain_error, u - v);
    if (!v) return;

    const auto [quotient, remainder] = divrem(u, v);
    EXPECT(quotient * v + remainder == u && remainder < v);
    EXPECT(u / v == quotient && u % v == remainder);
    EXPECT((natural(u) /= v) == quotient && (natural(u) %= v) == remainder);
    const bigmul::modulus by_v(v);
    EXPECT(u / by_v == quotient && u % by_v == remainder);
    EXPECT(by_v.divrem(u).quotient == quotient && by_v.divrem(u).remainder == remainder);
    EXPECT(by_v.mul(u, u) == u * u % v && by_v.mul(u, sum + 1) == u * (u + 1) % v);
    EXPECT(powm(u, 3, v) == u * u * u % v && by_v.pow(u, 3) == powm(u, 3, v));
    EXPECT(powm(u, 0, v) == 1 % v);
    const bigmul::residue a(u, by_v), one(1, by_v);
    bigmul::residue x = a * (a + one) - a;
    EXPECT(x.value() == u * u % v);
    EXPECT((((x *= x) += one) -= one + one).value() == (pow(u, 4) + v - 1) % v);

    const auto [g, s, t, negative] = gcdext(u, v);
    EXPECT(gcd(u, v) == g && (negative ? t * v - s * u : s * u - t * v) == g);
    const natural top = divexact(u, g), bottom = divexact(v, g);
    EXPECT(top * g == u && bottom * g == v && invert(top, bottom) * top % bottom == 1 % bottom);
    if (g != 1) EXPECT_THROWS(std::domain_error, invert(u, v));
    EXPECT(jacobi(v * v, 2 * v + 1) == 1 && jacobi(u, 1) == 1 &&
           jacobi(4 * u + 2, 4 * u + 3) == -1);
    EXPECT_THROWS(std::invalid_argument, jacobi(u, 2 * v));
}

// A program's own function hides the header's, although both are found.
namespace own {
static natural gcd(natural, natural) {
    return 99;
}
static bool is_preferred() {
    return gcd(natural(4), natural(6)) == 99;
}
} // namespace own

static void check_one(const natural &u) {
    const auto [root, remainder] = sqrtrem(u);
    EXPECT(root * root + remainder == u && remainder <= 2 * root && sqrt(u) == root);
    EXPECT(gcd(u, 0) == u && own::is_preferred());
    EXPECT(pow(u, 0) == 1 && pow(u, 3) == u * u * u);
    for (int bits : {0, 1, 63, 64, 65, 640}) {
        const natural scale = bigmul::pow(2, bits);
        EXPECT(u << bits == u * scale && u >> bits == u / scale);
        EXPECT(((natural(u) <<= bits) >>= bits) == u);
    }
    EXPECT(u >> u.bit_width() == 0 && (!u || u >> (u.bit_width() - 1) == 1));
    for (int base : {2, 10, 16, 36}) EXPECT(natural(to_string(u, base), base) == u);
    const std::hash<natural> hash;
    EXPECT(hash(u + 1 - 1) == hash(u) && hash(u + 1) != hash(u));

    natural n = u;
    const natural &same = n;
    EXPECT(n++ == u && ++n == u + 2 && n-- == u + 2 && --n == u);
    EXPECT((n += same) == 2 * u && (n *= same) == 4 * u * u && (n -= same) == 0);
    EXPECT((n = u + 1, n /= same) == 1 && (n = u + 1, n %= same) == 0);
}

#ifdef HAVE_GMP
struct integer {
    explicit integer(const natural &u = 0) {
        mpz_init(z);
        mpz_import(z, u.limbs().size(), -1, sizeof(bigmul::limb), 0, 0, u.limbs().data());
    }
    integer(const integer &) = delete;
    ~integer() {
        mpz_clear(z);
    }
    bool is(const natural &u) const {
        return mpz_cmp(z, integer(u).z) == 0;
    }
    mpz_t z;
};

static void compare_with_gmp(const natural &u, const natural &v) {
    const integer a(u), b(v);
    integer r;
    EXPECT((u < v) == (mpz_cmp(a.z, b.z) < 0));
    EXPECT(mpz_add(r.z, a.z, b.z), r.is(u + v));
    EXPECT(mpz_mul(r.z, a.z, b.z), r.is(u * v));
    EXPECT(mpz_sqrt(r.z, r.z), r.is(sqrt(u * v)));
    EXPECT(mpz_set_str(r.z, to_string(u * v, 7).c_str(), 7) == 0 && r.is(u * v));
    if (u >= v) EXPECT(mpz_sub(r.z, a.z, b.z), r.is(u - v));
    if (!v) return;
    EXPECT(mpz_tdiv_q(r.z, a.z, b.z), r.is(u / v));
    EXPECT(mpz_tdiv_r(r.z, a.z, b.z), r.is(u % v));
    if (v.limbs().size() < 20) EXPECT(mpz_powm(r.z, a.z, a.z, b.z), r.is(powm(u, u, v)));
}
#endif

template <class T> static void check_integer_type() {
    constexpr T most = std::numeric_limits<T>::max();
    EXPECT(natural(most) + 1 == natural(1) << std::numeric_limits<T>::digits);
    EXPECT(static_cast<T>(natural(most)) == most && static_cast<T>(natural()) == 0);
    EXPECT_THROWS(std::out_of_range, static_cast<T>(natural(most) + 1));
    if constexpr (std::is_signed_v<T>)
        EXPECT_THROWS(std::domain_error, natural(std::numeric_limits<T>::min()));
}

static void check_conversions() {
    check_integer_type<signed char>();
    check_integer_type<unsigned short>();
    check_integer_type<int>();
    check_integer_type<unsigned long>();
    check_integer_type<long long>();

    const natural wide = __uint128_t{1} << 100, most = ~__uint128_t{0};
    EXPECT(wide == natural(1) << 100 && wide == __int128_t{1} << 100 && most + 1 == wide << 28);
    EXPECT(__uint128_t(most) == ~__uint128_t{0} &&
           __int128_t(most >> 1) == __int128_t(~__uint128_t{0} >> 1));
    EXPECT_THROWS(std::out_of_range, __uint128_t(most + 1));
    EXPECT_THROWS(std::out_of_range, __int128_t(wide << 27));
    EXPECT_THROWS(std::domain_error, natural(__int128_t{-1}));
    EXPECT_THROWS(std::length_error, wide << (__uint128_t{1} << 64));
    EXPECT_THROWS(std::domain_error, bigmul::check(BIGMUL_ERROR_DIVISION_BY_ZERO));

    // Doubles near 2^200 are 2^148 apart, and a tie goes to the even one.
    const natural even = natural(1) << 200, tie = even + (natural(1) << 147);
    EXPECT(double(tie) == 0x1p200 && double(tie + 1) == 0x1.0000000000001p200);
    EXPECT(double(natural()) == 0 && double(natural(12345)) == 12345);
    EXPECT(std::isinf(double((natural(1) << 1024) - 1)) && std::isinf(double(even << 9000)));

    EXPECT(natural("0xFF") == 255 && natural("010") == 10 && natural(" 1_000\r\n") == 1000);
    for (const char *text : {"", "-1", "1.5", "1,000", "1e3", "0x"})
        EXPECT_THROWS(std::invalid_argument, natural(text));
    EXPECT_THROWS(std::invalid_argument, natural(std::string_view()));
    EXPECT_THROWS(std::invalid_argument, natural("1", 37));
    EXPECT_THROWS(std::invalid_argument, bigmul::to_string(1, 1));
}

// A number that fits in a built-in integer must be written and read just as that is.
static void check_streams() {
    using std::ios;
    for (ios::fmtflags base : {ios::dec, ios::hex, ios::oct, ios::fmtflags{}}) {
        for (ios::fmtflags style : {ios::showpos, ios::showbase, ios::showbase | ios::uppercase})
            for (ios::fmtflags side : {ios::left, ios::right, ios::internal})
                for (unsigned value : {0u, 0xabcu, 4000000000u}) {
                    std::ostringstream ours, theirs;
                    ours.flags(base | style | side);
                    theirs.flags(ours.flags());
                    ours << std::setfill('*') << std::setw(9) << natural(value) << natural(value);
                    theirs << std::setfill('*') << std::setw(9) << value << value;
                    EXPECT(ours.str() == theirs.str());
                }
        for (const char *text : {"0", " \n17 ", "+017", "0X1f;", "19", "1,5", "", " ", "z", "+"}) {
            std::istringstream ours(text), theirs(text);
            ours.setf(base, ios::basefield);
            theirs.flags(ours.flags());
            natural number = 99;
            unsigned value = 0;
            ours >> number;
            theirs >> value;
            EXPECT(ours.rdstate() == theirs.rdstate() && number == (ours ? value : 99));
            EXPECT(ours.rdbuf()->sgetc() == theirs.rdbuf()->sgetc());
        }
    }
    const natural large = bigmul::pow(7, 500);
    natural first, second;
    std::stringstream stream;
    stream << large << std::hex << std::showbase << ' ' << large << " -5";
    EXPECT(stream >> std::dec >> first >> std::hex >> second && first == large && second == large);
    EXPECT(!(stream >> first) && first == large);
}

static void check_refusals() {
    const natural kept = bigmul::pow(3, 200000);
    natural n = kept, zero;
    EXPECT_THROWS(std::domain_error, n -= kept + 1);
    EXPECT_THROWS(std::domain_error, n += -1);
    EXPECT_THROWS(std::domain_error, n /= 0);
    EXPECT_THROWS(std::domain_error, n %= 0);
    EXPECT_THROWS(std::domain_error, n >>= -1);
    EXPECT_THROWS(std::domain_error, --zero);
    EXPECT_THROWS(std::domain_error, zero--);
    EXPECT_THROWS(std::domain_error, divrem(zero, zero));
    EXPECT_THROWS(std::domain_error, pow(n, -1));
    EXPECT_THROWS(std::domain_error, powm(n, 0, 0));
    EXPECT_THROWS(std::domain_error, bigmul::modulus(0));
    EXPECT_THROWS(std::length_error, n <<= UINT64_MAX);
    EXPECT_THROWS(std::length_error, pow(n, UINT64_MAX));
    EXPECT(zero << UINT64_MAX == 0 && n >> UINT64_MAX == 0 && bigmul::pow(1, UINT64_MAX) == 1);

    bigmul_set_memory_limit(1);
    EXPECT_THROWS(std::bad_alloc, n = pow(n, 3));
    bigmul_set_memory_limit(0);
    is_exhausted = true;
    EXPECT_THROWS(std::bad_alloc, n += n);
    EXPECT_THROWS(std::bad_alloc, n *= n);
    EXPECT_THROWS(std::bad_alloc, n <<= 1);
    EXPECT_THROWS(std::bad_alloc, n++);
    is_exhausted = false;
    EXPECT(n == kept && zero == 0);
}

template <class T> static T moved_onto_itself(T value) {
    T &same = value;
    value = std::move(same);
    return value;
}

static void check_moves() {
    EXPECT(moved_onto_itself(natural(5)) == 5 && moved_onto_itself(bigmul::prepared(3)) * 10 == 30);
    EXPECT(10 % moved_onto_itself(bigmul::modulus(7)) == 3);
    EXPECT(moved_onto_itself(bigmul::divrem(17, 5)).remainder == 2);

    bigmul::prepared factor(3), other_factor(5);
    bigmul::modulus divisor(7), other_divisor(11);
    bigmul::residue three(10, divisor), copy = three;
    EXPECT_THROWS(std::invalid_argument, three *= bigmul::residue(3, other_divisor));
    other_factor = std::move(factor);
    other_divisor = std::move(divisor);
    EXPECT(other_factor * 10 == 30 && 10 % other_divisor == 3);
    const bigmul::residue moved = std::move(three);
    EXPECT((moved * copy).value() == 2);
    EXPECT_THROWS(std::invalid_argument, three += copy);
    EXPECT_THROWS(std::invalid_argument, factor * 10);
    EXPECT_THROWS(std::invalid_argument, divisor.mul(2, 3));
}

static void check_failing_source() {
    struct failing : std::streambuf {
        int_type underflow() override { throw std::range_error("no more"); }
    } source;
    std::istream in(&source);
    natural number = 7;
    EXPECT((in >> std::noskipws >> number).bad() && number == 7);
    in.clear();
    in.exceptions(std::ios::badbit);
    EXPECT_THROWS(std::range_error, in >> number);
}

static void check_room() {
    const natural huge = natural(1) << 64000;
    EXPECT((huge / (huge - 1)).limbs().capacity() < 20 && (5 % huge).limbs().capacity() < 20);
    EXPECT((huge - (huge - 1)).limbs().capacity() < 20);
}

int main() {
    const std::vector<natural> numbers = samples();
    for (const natural &u : numbers) {
        check_one(u);
        for (const natural &v : numbers) {
            check_pair(u, v);
#ifdef HAVE_GMP
            compare_with_gmp(u, v);
#endif
        }
    }
    check_conversions();
    check_streams();
    check_refusals();
    check_moves();
    check_failing_source();
    check_room();
    std::puts("passed");
}
