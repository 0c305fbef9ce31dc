#include "core/base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace centipede {
namespace {

bool isControl(char c) {
    return static_cast<unsigned char>(c) < 0x20 || c == 0x7f;
}

/// The length of the UTF-8 character that starts the text, or zero if it is malformed.
std::size_t characterLength(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return 1;
    }
    const std::size_t length = 2U + (lead >= 0xe0 ? 1U : 0U) + (lead >= 0xf0 ? 1U : 0U);
    if (lead < 0xc2 || lead > 0xf4 || text.size() < length) {
        return 0;
    }
    std::uint32_t point = lead & (0x7fU >> length);
    for (const char c : text.substr(1, length - 1)) {
        const auto byte = static_cast<unsigned char>(c);
        if ((byte & 0xc0U) != 0x80) {
            return 0;
        }
        point = (point << 6U) | (byte & 0x3fU);
    }
    const bool overlong = (length == 3 && point < 0x800) || (length == 4 && point < 0x10000);
    const bool surrogate = point >= 0xd800 && point <= 0xdfff;
    return overlong || surrogate || point > 0x10ffff ? 0 : length;
}

template <class Number>
std::optional<Number> parseWhole(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    Number value{};
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

/// To three digits, under the largest prefix that leaves a whole part.
std::string withPrefix(double value, std::string_view unit) {
    constexpr std::array<std::string_view, 6> prefixes{"", "k", "M", "G", "T", "P"};
    std::size_t power = 0;
    for (; value >= 999.5 && power + 1 < prefixes.size(); ++power) {
        value /= 1000;
    }
    return fmt::format("{:.3g} {}{}", value, prefixes.at(power), unit);
}

} // namespace

std::string_view trim(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00a0", "\u3000"}) {
            if (text.starts_with(space)) {
                text.remove_prefix(space.size());
            }
            if (text.ends_with(space)) {
                text.remove_suffix(space.size());
            }
        }
    }
    return text;
}

std::string lowerAscii(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(separators), text.size());
        if (end > 0) {
            pieces.push_back(text.substr(0, end));
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return pieces;
}

std::optional<double> parseNumber(std::string_view text) {
    const auto value = parseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
    return parseWhole<std::int64_t>(text);
}

std::optional<std::size_t> findInvalidUtf8(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t length = characterLength(text.substr(at));
        if (length == 0) {
            return at;
        }
        at += length;
    }
    return std::nullopt;
}

bool hasControlCharacters(std::string_view text) {
    return std::ranges::any_of(text, isControl);
}

std::string printable(std::string_view text, std::size_t maxBytes) {
    std::string safe;
    while (!text.empty() && safe.size() < maxBytes) {
        const std::size_t length = characterLength(text);
        const bool c1Control =
            length == 2 && text[0] == '\xc2' && static_cast<unsigned char>(text[1]) < 0xa0;
        if (length == 0 || isControl(text.front()) || c1Control) {
            safe += "\ufffd";
        } else {
            safe += text.substr(0, length);
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text.empty() ? safe : safe + "…";
}

std::string quote(std::string_view text) {
    return '"' + printable(text) + '"';
}

std::string plainName(std::string_view text) {
    std::string name;
    for (const char c : text.substr(0, 32)) {
        const bool plain =
            (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
        name += plain ? c : '-';
    }
    return name;
}

std::string countOf(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", formatCount(count), noun, count == 1 ? "" : "s");
}

std::string formatChance(double chance) {
    if (chance > 0 && chance < 0.01) {
        return "under 1%";
    }
    return chance > 0.99 && chance < 1 ? "over 99%" : fmt::format("{:.0f}%", chance * 100);
}

std::string formatDistance(double metres) {
    if (metres < 1000) {
        return fmt::format("{:.0f} m", std::floor(metres));
    }
    if (metres < 10'000) {
        return fmt::format("{:.2f} km", std::floor(metres / 10) / 100);
    }
    return fmt::format("{:.1f} km", std::floor(metres / 100) / 10);
}

std::string formatCount(std::size_t count) {
    std::string digits = std::to_string(count);
    for (std::size_t at = digits.size(); at > 3; at -= 3) {
        digits.insert(at - 3, 1, ',');
    }
    return digits;
}

std::string formatExpected(double count) {
    if (count >= 100 || count == std::floor(count)) {
        return formatCount(static_cast<std::size_t>(std::llround(count)));
    }
    return count < 0.01 ? "under 0.01" : fmt::format("{:.{}f}", count, count < 1 ? 2 : 1);
}

std::string formatBytes(double bytes) {
    return withPrefix(bytes, "B");
}

std::string formatRate(double bitsPerSecond) {
    return withPrefix(bitsPerSecond, "bit/s");
}

std::string formatSpan(double seconds) {
    const auto in = [seconds](double unit, std::string_view name) {
        const double count = seconds / unit + 1e-9;
        const double shown = count < 20 ? std::floor(count * 10) / 10 : std::floor(count);
        return fmt::format("{} {}{}", shown, name, shown == 1 ? "" : "s");
    };
    if (seconds < 10) {
        return fmt::format("{} ms", std::floor(seconds * 1000 + 1e-6));
    }
    if (seconds < 3600) {
        return seconds < 120 ? in(1, "second") : in(60, "minute");
    }
    return seconds < 86'400 ? in(3600, "hour") : in(86'400, "day");
}

} // namespace centipede
