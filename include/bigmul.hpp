// bigmul for C++17: natural numbers of any size, as values. MIT OR Apache-2.0.
//
// It is a thin layer over bigmul.h; link with -lbigmul. An operation that throws changes nothing,
// and any operand may be the object that is assigned to. Nothing here is constant-time.

#ifndef BIGMUL_HPP
#define BIGMUL_HPP

#include "bigmul.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <istream>
#include <limits>
#include <memory>
#include <new>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

// Programs often have macros of these names. They are put back at the end.
#pragma push_macro("check")
#pragma push_macro("divexact")
#pragma push_macro("divide")
#pragma push_macro("gcd")
#pragma push_macro("gcdext")
#pragma push_macro("invert")
#pragma push_macro("jacobi")
#pragma push_macro("mul")
#pragma push_macro("trim")
#undef check
#undef divexact
#undef divide
#undef gcd
#undef gcdext
#undef invert
#undef jacobi
#undef mul
#undef trim

namespace bigmul {

using limb = bigmul_limb_t;

// Throws the exception for a status of the C interface, unless that is BIGMUL_OK.
inline void check(int status) {
    if (status == BIGMUL_OK) return;
    if (status == BIGMUL_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    const std::string message = std::string("bigmul: ") + bigmul_status_message(status);
    switch (status) {
    case BIGMUL_ERROR_TOO_LARGE:
    case BIGMUL_ERROR_UNSUPPORTED_SHAPE: throw std::length_error(message);
    case BIGMUL_ERROR_DIVISION_BY_ZERO:
    case BIGMUL_ERROR_NOT_INVERTIBLE: throw std::domain_error(message);
    default: throw std::invalid_argument(message);
    }
}

// Nothing in here is part of the interface.
namespace detail {

using limbs = std::vector<limb>;

// `wide` is an unsigned type that holds both a limb and a T. Only an integer type has it.
template <class T, class = void> struct integer_traits {};

template <class T>
struct integer_traits<T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>>> {
    using wide = std::common_type_t<std::make_unsigned_t<T>, limb>;
};

#ifdef __SIZEOF_INT128__
// Without GNU's extensions, the standard traits do not count these two as integers.
template <> struct integer_traits<__uint128_t> {
    using wide = __uint128_t;
};
template <> struct integer_traits<__int128_t> : integer_traits<__uint128_t> {};
#endif

template <class T> using wide = typename integer_traits<std::remove_cv_t<T>>::wide;
template <class T> using if_integer = std::enable_if_t<sizeof(wide<T>) != 0, int>;

template <class T> constexpr bool is_signed = static_cast<T>(-1) < static_cast<T>(1);

template <class T> wide<T> not_negative(T value) {
    if constexpr (is_signed<T>) {
        if (value < 0) throw std::domain_error("bigmul: a negative integer is not a natural");
    }
    return static_cast<wide<T>>(value);
}

// A shift or an exponent. As a plain unsigned parameter, -1 would pass for a huge one.
struct count {
    template <class T, if_integer<T> = 0> count(T given) : value(static_cast<limb>(given)) {
        if (not_negative(given) != value) check(BIGMUL_ERROR_TOO_LARGE);
    }
    std::uint64_t value;
};

// A length for the functions that are shaped like GMP's, which cannot refuse one.
inline bigmul_size_t length(std::uint64_t limb_count) {
    if (limb_count > BIGMUL_MAX_LIMBS) check(BIGMUL_ERROR_TOO_LARGE);
    return static_cast<bigmul_size_t>(limb_count);
}

struct release {
    void operator()(bigmul_prepared *handle) const noexcept { bigmul_prepared_free(handle); }
    void operator()(bigmul_modulus *handle) const noexcept { bigmul_modulus_free(handle); }
};

} // namespace detail

// A whole number that is not negative.
class natural {
  public:
    natural() noexcept = default;
    natural(const natural &) = default;
    natural(natural &&) noexcept = default;
    natural &operator=(const natural &) = default;

    // A vector that is moved onto itself may lose its elements.
    natural &operator=(natural &&v) noexcept {
        if (this != &v) limbs_ = std::move(v.limbs_);
        return *this;
    }

    // Throws std::domain_error for a negative value.
    template <class T, detail::if_integer<T> = 0> natural(T value) {
        // One shift by 64 would be undefined for a type of 64 bits.
        for (auto rest = detail::not_negative(value); rest != 0; rest = rest >> 32 >> 32)
            limbs_.push_back(static_cast<limb>(rest));
    }

    // Reads all of a text, as bigmul_from_text does. The base is from 2 to 36, or 0, which means 10
    // unless the text starts with 0x, 0o or 0b. Throws std::invalid_argument if it is no number.
    explicit natural(std::string_view text, int base = 0) {
        std::size_t room = 0, used = 0;
        check(bigmul_from_text_size(&room, base, text.data(), text.size()));
        limbs_.resize(room);
        const int status =
            bigmul_from_text(limbs_.data(), room, &used, base, text.data(), text.size());
        if (status == BIGMUL_ERROR_INVALID_TEXT)
            throw std::invalid_argument(used == text.size()
                                            ? std::string("bigmul: the text has no digits")
                                            : "bigmul: the text has a bad character at offset " +
                                                  std::to_string(used));
        check(status);
        limbs_.resize(used);
    }

    // The limbs run from the least significant, and may have zeros on top.
    static natural from_limbs(std::vector<limb> limbs) noexcept {
        natural number;
        number.limbs_ = std::move(limbs);
        number.trim();
        return number;
    }

    // The limbs without zeros on top, so zero has none.
    const std::vector<limb> &limbs() const noexcept { return limbs_; }

    // The number of bits, which is 0 for zero.
    std::uint64_t bit_width() const noexcept {
        if (limbs_.empty()) return 0;
        std::uint64_t width = 64 * (limbs_.size() - 1);
        for (limb top = limbs_.back(); top != 0; top >>= 1) width++;
        return width;
    }

    explicit operator bool() const noexcept { return !limbs_.empty(); }

    // Throws std::out_of_range if the number does not fit.
    template <class T, detail::if_integer<T> = 0> explicit operator T() const {
        if (bit_width() > 8 * sizeof(T) - detail::is_signed<T>)
            throw std::out_of_range("bigmul: the number does not fit in this integer type");
        detail::wide<T> value = 0;
        for (std::size_t at = limbs_.size(); at-- > 0;) value = value << 32 << 32 | limbs_[at];
        return static_cast<T>(value);
    }

    // Rounds as the conversion of a built-in integer does. Past the largest double it is infinity.
    explicit operator double() const {
        const std::uint64_t width = bit_width();
        if (width > 1024) return std::numeric_limits<double>::infinity();
        const int dropped = width > 64 ? static_cast<int>(width) - 64 : 0;
        const natural top = *this >> dropped;
        // The lowest bit stands for all that were dropped, so that they can break a tie.
        const limb bits = static_cast<limb>(top) | limb{top << dropped != *this};
        return std::ldexp(static_cast<double>(bits), dropped);
    }

    natural &operator+=(const natural &v) {
        // `v` may be this number, so its length is taken before the room for a carry.
        const std::size_t vn = v.limbs_.size(), rn = (std::max)(limbs_.size(), vn) + 1;
        const bigmul_size_t length = detail::length(rn);
        limbs_.resize(rn);
        bigmul_mpn_add(limbs_.data(), limbs_.data(), length, v.limbs_.data(), detail::length(vn));
        return trim();
    }

    // Throws std::domain_error if v is the larger.
    natural &operator-=(const natural &v) {
        if (*this < v) throw std::domain_error("bigmul: the difference would be negative");
        bigmul_mpn_sub(limbs_.data(), limbs_.data(), detail::length(limbs_.size()), v.limbs_.data(),
                       detail::length(v.limbs_.size()));
        return trim();
    }

    natural &operator*=(const natural &v) { return *this = *this * v; }
    natural &operator/=(const natural &v) { return *this = *this / v; }
    natural &operator%=(const natural &v) { return *this = *this % v; }
    natural &operator<<=(detail::count bits) { return *this = *this << bits; }
    natural &operator>>=(detail::count bits) { return *this = *this >> bits; }
    natural &operator++() { return *this += 1; }
    natural &operator--() { return *this -= 1; }
    natural operator++(int) { return std::exchange(*this, *this + 1); }
    natural operator--(int) { return std::exchange(*this, *this - 1); }

    friend natural operator+(const natural &u, const natural &v) {
        natural sum;
        sum.limbs_.reserve((std::max)(u.limbs_.size(), v.limbs_.size()) + 1);
        sum.limbs_.assign(u.limbs_.begin(), u.limbs_.end());
        sum += v;
        return sum;
    }

    friend natural operator-(natural u, const natural &v) { return std::move(u -= v); }

    // u * u is a square, which is faster.
    friend natural operator*(const natural &u, const natural &v) {
        const std::size_t un = u.limbs_.size(), vn = v.limbs_.size();
        detail::limbs product(un + vn);
        check(bigmul_mul(product.data(), u.limbs_.data(), un, v.limbs_.data(), vn));
        return from_limbs(std::move(product));
    }

    // This and % throw std::domain_error if d is zero.
    friend natural operator/(const natural &n, const natural &d) {
        const std::size_t nn = n.limbs_.size(), dn = d.limbs_.size();
        detail::limbs quotient(nn);
        check(bigmul_divrem(quotient.data(), nullptr, n.limbs_.data(), nn, d.limbs_.data(), dn));
        return from_limbs(std::move(quotient));
    }

    friend natural operator%(const natural &n, const natural &d) {
        const std::size_t nn = n.limbs_.size(), dn = d.limbs_.size();
        detail::limbs remainder(dn);
        check(bigmul_divrem(nullptr, remainder.data(), n.limbs_.data(), nn, d.limbs_.data(), dn));
        return from_limbs(std::move(remainder));
    }

    friend natural operator<<(const natural &u, detail::count bits) {
        if (!u) return u;
        const std::size_t un = u.limbs_.size(), whole = bits.value / 64;
        detail::limbs shifted(static_cast<std::size_t>(detail::length(whole + un + 1)));
        shifted.back() = bigmul_mpn_lshift(&shifted[whole], u.limbs_.data(), detail::length(un),
                                           static_cast<unsigned>(bits.value % 64));
        return from_limbs(std::move(shifted));
    }

    friend natural operator>>(const natural &u, detail::count bits) {
        const std::size_t un = u.limbs_.size(), whole = bits.value / 64;
        if (whole >= un) return {};
        detail::limbs shifted(un - whole);
        bigmul_mpn_rshift(shifted.data(), &u.limbs_[whole], detail::length(un - whole),
                          static_cast<unsigned>(bits.value % 64));
        return from_limbs(std::move(shifted));
    }

    friend bool operator<(const natural &u, const natural &v) noexcept {
        const detail::limbs &a = u.limbs_, &b = v.limbs_;
        if (a.size() != b.size()) return a.size() < b.size();
        return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
    }

    friend bool operator>(const natural &u, const natural &v) noexcept { return v < u; }
    friend bool operator<=(const natural &u, const natural &v) noexcept { return !(v < u); }
    friend bool operator>=(const natural &u, const natural &v) noexcept { return !(u < v); }
    friend bool operator!=(const natural &u, const natural &v) noexcept { return !(u == v); }
    friend bool operator==(const natural &u, const natural &v) noexcept {
        return u.limbs_ == v.limbs_;
    }

  private:
    natural &trim() noexcept {
        while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
        try {
            // A small quotient or difference must not keep the room of its huge operands.
            if (limbs_.capacity() > 2 * limbs_.size() + 16) limbs_ = detail::limbs(limbs_);
        } catch (const std::bad_alloc &) {
            // The number is right as it is.
        }
        return *this;
    }

    detail::limbs limbs_;
};

struct divrem_result {
    natural quotient, remainder;
};

struct sqrtrem_result {
    natural root, remainder;
};

// The gcd is s * u - t * v, or t * v - s * u if `negative` is set.
struct gcdext_result {
    natural gcd, s, t;
    bool negative;
};

// The quotient and the remainder together, in about the time of one.
inline divrem_result divrem(const natural &dividend, const natural &divisor) {
    const detail::limbs &n = dividend.limbs(), &d = divisor.limbs();
    detail::limbs quotient(n.size()), remainder(d.size());
    check(bigmul_divrem(quotient.data(), remainder.data(), n.data(), n.size(), d.data(), d.size()));
    return {natural::from_limbs(std::move(quotient)), natural::from_limbs(std::move(remainder))};
}

// The square root, rounded down.
inline natural sqrt(const natural &number) {
    const detail::limbs &n = number.limbs();
    detail::limbs root((n.size() + 1) / 2);
    check(bigmul_sqrtrem(root.data(), nullptr, n.data(), n.size()));
    return natural::from_limbs(std::move(root));
}

// The same, and the number less the root's square.
inline sqrtrem_result sqrtrem(const natural &number) {
    const detail::limbs &n = number.limbs();
    detail::limbs root((n.size() + 1) / 2), remainder(root.size() + 1);
    check(bigmul_sqrtrem(root.data(), remainder.data(), n.data(), n.size()));
    return {natural::from_limbs(std::move(root)), natural::from_limbs(std::move(remainder))};
}

// The exponent is a built-in integer. pow(0, 0) is 1.
inline natural pow(const natural &base, detail::count exponent) {
    const detail::limbs &b = base.limbs();
    std::size_t room = 0;
    check(bigmul_pow_size(&room, b.data(), b.size(), exponent.value));
    detail::limbs power(room);
    check(bigmul_pow(power.data(), room, b.data(), b.size(), exponent.value));
    return natural::from_limbs(std::move(power));
}

// The power modulo any number but zero.
inline natural powm(const natural &base, const natural &exponent, const natural &modulo) {
    const detail::limbs &b = base.limbs(), &e = exponent.limbs(), &m = modulo.limbs();
    detail::limbs power(m.size());
    check(bigmul_powm(power.data(), b.data(), b.size(), e.data(), e.size(), m.data(), m.size()));
    return natural::from_limbs(std::move(power));
}

// The next five are templates only so that a program's plain function of that name goes first.

// The quotient of a number by one of its divisors. By any other number but zero it is unspecified.
template <class = void> natural divexact(const natural &dividend, const natural &divisor) {
    const detail::limbs &n = dividend.limbs(), &d = divisor.limbs();
    detail::limbs quotient(n.size());
    check(bigmul_divexact(quotient.data(), n.data(), n.size(), d.data(), d.size()));
    return natural::from_limbs(std::move(quotient));
}

// The greatest common divisor. gcd(u, 0) is u.
template <class = void> natural gcd(const natural &first, const natural &second) {
    const detail::limbs &u = first.limbs(), &v = second.limbs();
    detail::limbs g((std::max)(u.size(), v.size()));
    check(bigmul_gcd(g.data(), u.data(), u.size(), v.data(), v.size()));
    return natural::from_limbs(std::move(g));
}

// The same with the smallest cofactors, which are those of GMP.
template <class = void> gcdext_result gcdext(const natural &first, const natural &second) {
    const detail::limbs &u = first.limbs(), &v = second.limbs();
    detail::limbs g((std::max)(u.size(), v.size())), s(g.size()), t(g.size());
    int negative = 0;
    check(bigmul_gcdext(g.data(), s.data(), t.data(), &negative, u.data(), u.size(), v.data(),
                        v.size()));
    return {natural::from_limbs(std::move(g)), natural::from_limbs(std::move(s)),
            natural::from_limbs(std::move(t)), negative != 0};
}

// The least inverse. Throws std::domain_error if there is none, or if the modulus is zero.
template <class = void> natural invert(const natural &number, const natural &modulo) {
    const detail::limbs &u = number.limbs(), &m = modulo.limbs();
    detail::limbs inverse(m.size());
    check(bigmul_invert(inverse.data(), u.data(), u.size(), m.data(), m.size()));
    return natural::from_limbs(std::move(inverse));
}

// The Jacobi symbol: 1, -1 or 0. Throws std::invalid_argument if the denominator is even.
template <class = void> int jacobi(const natural &numerator, const natural &denominator) {
    const detail::limbs &u = numerator.limbs(), &v = denominator.limbs();
    int symbol = 0;
    check(bigmul_jacobi(&symbol, u.data(), u.size(), v.data(), v.size()));
    return symbol;
}

// The number in a base from 2 to 36, in lower case and without a prefix.
inline std::string to_string(const natural &number, int base = 10) {
    const detail::limbs &n = number.limbs();
    std::size_t room = 0;
    check(bigmul_to_text_size(&room, base, n.data(), n.size()));
    std::string text(room, '\0');
    check(bigmul_to_text(text.data(), room, base, n.data(), n.size()));
    text.resize(text.find_last_not_of('\0') + 1);
    return text;
}

// Writes it as an unsigned integer would be written, but never groups the digits.
inline std::ostream &operator<<(std::ostream &out, const natural &number) {
    const std::ios::fmtflags flags = out.flags(), field = flags & std::ios::basefield;
    const int base = field == std::ios::hex ? 16 : field == std::ios::oct ? 8 : 10;
    const bool shows_base = (flags & std::ios::showbase) && number;
    const std::string prefix = shows_base && base == 16 ? "0x" : "";
    std::string text = prefix + (shows_base && base == 8 ? "0" : "") + to_string(number, base);
    if (flags & std::ios::uppercase)
        for (char &c : text) c = c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
    const std::streamsize padding = out.width() - static_cast<std::streamsize>(text.size());
    if ((flags & std::ios::adjustfield) == std::ios::internal && padding > 0)
        text.insert(prefix.size(), static_cast<std::size_t>(padding), out.fill());
    return out << text;
}

namespace detail {

inline std::ios::iostate read(std::istream &in, natural &number) {
    const std::ios::fmtflags field = in.flags() & std::ios::basefield;
    const bool detects_base = field == std::ios::fmtflags{};
    int base = field == std::ios::hex ? 16 : field == std::ios::oct ? 8 : 10;

    std::streambuf &source = *in.rdbuf();
    std::string digits;
    int next = source.sgetc();
    if (next == '+') next = source.snextc();
    if (next == '0') {
        next = source.snextc();
        if ((next == 'x' || next == 'X') && (detects_base || base == 16)) {
            base = 16;
            next = source.snextc();
        } else {
            digits = "0";
            if (detects_base) base = 8;
        }
    }
    const auto is_digit = [base](int c) {
        const bool is_letter = (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
        return (c >= '0' && c <= (base == 8 ? '7' : '9')) || (base == 16 && is_letter);
    };
    for (; is_digit(next); next = source.snextc()) digits += static_cast<char>(next);

    std::ios::iostate state = digits.empty() ? std::ios::failbit : std::ios::goodbit;
    if (next == std::char_traits<char>::eof()) state |= std::ios::eofbit;
    if (!digits.empty()) number = natural(digits, base);
    return state;
}

} // namespace detail

// Reads it as an unsigned integer would be read, up to the first character that is no digit.
// Without a digit, or at a minus sign, it sets failbit and leaves the number as it was.
inline std::istream &operator>>(std::istream &in, natural &number) {
    const std::istream::sentry is_ready(in);
    if (!is_ready) return in;
    std::ios::iostate state = std::ios::goodbit;
    try {
        state = detail::read(in, number);
    } catch (const std::exception &) {
        // As the standard's own readers do: the first exception passes only if the stream asks.
        try {
            in.setstate(std::ios::badbit);
        } catch (const std::ios::failure &) {
        }
        if (in.exceptions() & std::ios::badbit) throw;
    }
    in.setstate(state);
    return in;
}

// An operand made ready for many products. Any number of threads may use one at once. After a
// move, using the source throws std::invalid_argument.
class prepared {
  public:
    // For products with numbers of about its own length.
    explicit prepared(const natural &v) : prepared(v, v.limbs().size()) {}

    // For numbers of about so many limbs. Any other length works too, at about the speed of *.
    prepared(const natural &v, std::size_t expected_limbs) : size_(v.limbs().size()) {
        bigmul_prepared *handle = nullptr;
        check(bigmul_prepare(&handle, v.limbs().data(), size_, expected_limbs));
        handle_.reset(handle);
    }

    friend natural operator*(const natural &factor, const prepared &v) {
        const detail::limbs &u = factor.limbs();
        detail::limbs product(u.size() + v.size_);
        check(bigmul_mul_prepared(product.data(), u.data(), u.size(), v.handle_.get()));
        return natural::from_limbs(std::move(product));
    }

    friend natural operator*(const prepared &v, const natural &factor) { return factor * v; }

  private:
    std::size_t size_;
    std::unique_ptr<bigmul_prepared, detail::release> handle_;
};

// A modulus or divisor made ready for many uses. Operands need not be reduced. Threads and moves
// are as for a prepared operand.
class modulus {
  public:
    // Throws std::domain_error for zero.
    explicit modulus(const natural &m) : size_(m.limbs().size()) {
        bigmul_modulus *handle = nullptr;
        check(bigmul_modulus_new(&handle, m.limbs().data(), size_));
        handle_.reset(handle);
    }

    // The least residue of u * v.
    natural mul(const natural &u, const natural &v) const {
        detail::limbs product = fitted(u);
        const detail::limbs other = &u == &v ? detail::limbs() : fitted(v);
        const limb *factor = &u == &v ? product.data() : other.data();
        check(bigmul_modulus_mul(product.data(), product.data(), factor, handle_.get()));
        return natural::from_limbs(std::move(product));
    }

    // As powm.
    natural pow(const natural &base, const natural &exponent) const {
        const detail::limbs &b = base.limbs(), &e = exponent.limbs();
        detail::limbs power(size_);
        check(bigmul_modulus_pow(power.data(), b.data(), b.size(), e.data(), e.size(),
                                 handle_.get()));
        return natural::from_limbs(std::move(power));
    }

    divrem_result divrem(const natural &n) const { return divide(n, n.limbs().size(), size_); }

    friend natural operator/(const natural &n, const modulus &d) {
        return d.divide(n, n.limbs().size(), 0).quotient;
    }

    friend natural operator%(const natural &n, const modulus &d) {
        return d.divide(n, 0, d.size_).remainder;
    }

  private:
    friend class residue;

    // A result of no limbs is not wanted.
    divrem_result divide(const natural &n, std::size_t qn, std::size_t rn) const {
        detail::limbs q(qn), r(rn);
        check(bigmul_modulus_divrem(qn ? q.data() : nullptr, rn ? r.data() : nullptr,
                                    n.limbs().data(), n.limbs().size(), handle_.get()));
        return {natural::from_limbs(std::move(q)), natural::from_limbs(std::move(r))};
    }

    // A number with the same residue, in exactly the limbs of the modulus.
    detail::limbs fitted(const natural &u) const {
        detail::limbs limbs = u.limbs().size() > size_ ? (u % *this).limbs() : u.limbs();
        limbs.resize(size_);
        return limbs;
    }

    std::size_t size_;
    std::unique_ptr<bigmul_modulus, detail::release> handle_;
};

// A number modulo a modulus, in whatever form is fastest for long chains of products and sums. The
// modulus may be moved, but must not be destroyed or assigned to while its residues are in use.
// Mixing residues of two moduli throws std::invalid_argument, and so does using one that was moved
// from, other than by assigning to it.
class residue {
  public:
    residue(const natural &number, const modulus &m) : residue(m.handle_.get(), m.size_) {
        const detail::limbs &u = number.limbs();
        check(bigmul_residue_from(limbs_.data(), u.data(), u.size(), handle_));
    }
    residue(const natural &, const modulus &&) = delete;

    // The least number that it stands for.
    natural value() const {
        detail::limbs least(size_);
        check(bigmul_residue_to(least.data(), operand(*this), handle_));
        return natural::from_limbs(std::move(least));
    }

    // These allocate no residue. x *= x is a square, which is faster.
    residue &operator*=(const residue &b) { return set(bigmul_residue_mul, *this, b); }
    residue &operator+=(const residue &b) { return set(bigmul_residue_add, *this, b); }
    residue &operator-=(const residue &b) { return set(bigmul_residue_sub, *this, b); }

    friend residue operator*(const residue &a, const residue &b) {
        return a.combined(bigmul_residue_mul, b);
    }
    friend residue operator+(const residue &a, const residue &b) {
        return a.combined(bigmul_residue_add, b);
    }
    friend residue operator-(const residue &a, const residue &b) {
        return a.combined(bigmul_residue_sub, b);
    }

  private:
    using arithmetic = decltype(bigmul_residue_mul) *;

    residue(const bigmul_modulus *handle, std::size_t size)
        : limbs_(bigmul_residue_limbs(handle)), handle_(handle), size_(size) {}

    const limb *operand(const residue &other) const {
        if (other.handle_ != handle_ || other.limbs_.empty()) check(BIGMUL_ERROR_INVALID_ARGUMENT);
        return other.limbs_.data();
    }

    residue &set(arithmetic call, const residue &a, const residue &b) {
        check(call(limbs_.data(), operand(a), operand(b), handle_));
        return *this;
    }

    residue combined(arithmetic call, const residue &b) const {
        residue result(handle_, size_);
        result.set(call, *this, b);
        return result;
    }

    // The limbs come first, so that an assignment which throws has changed nothing.
    detail::limbs limbs_;
    const bigmul_modulus *handle_;
    std::size_t size_;
};

} // namespace bigmul

namespace std {

template <> struct hash<bigmul::natural> {
    size_t operator()(const bigmul::natural &number) const noexcept {
        const vector<bigmul::limb> &limbs = number.limbs();
        const char *bytes = reinterpret_cast<const char *>(limbs.data());
        return hash<string_view>()({bytes, limbs.size() * sizeof(bigmul::limb)});
    }
};

} // namespace std

#pragma pop_macro("check")
#pragma pop_macro("divexact")
#pragma pop_macro("divide")
#pragma pop_macro("gcd")
#pragma pop_macro("gcdext")
#pragma pop_macro("invert")
#pragma pop_macro("jacobi")
#pragma pop_macro("mul")
#pragma pop_macro("trim")

#endif // BIGMUL_HPP
