// Byte buffers, and the casts between them and the strings that Protobuf uses for bytes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace centipede {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;
using ByteSpan = std::span<std::uint8_t>;

inline constexpr std::size_t kibibyte = 1024;
inline constexpr std::size_t mebibyte = 1024 * kibibyte;

inline ByteView asBytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view asText(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline std::string toString(ByteView bytes) {
    return std::string(asText(bytes));
}

inline Bytes toBytes(std::string_view text) {
    const ByteView view = asBytes(text);
    return {view.begin(), view.end()};
}

/// The bytes as a fixed-size value such as a hash or key; nothing if the size is wrong.
template <class Array>
std::optional<Array> toArray(std::string_view bytes) {
    Array array{};
    if (bytes.size() != array.size()) {
        return std::nullopt;
    }
    std::ranges::copy(asBytes(bytes), array.begin());
    return array;
}

inline void storeBigEndian32(ByteSpan into, std::uint32_t value) {
    for (std::size_t i = 0; i < 4; ++i) {
        into[i] = static_cast<std::uint8_t>(value >> (24 - 8 * i));
    }
}

inline std::uint32_t loadBigEndian32(ByteView from) {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        value = (value << 8U) | from[i];
    }
    return value;
}

inline std::string toHex(ByteView bytes) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string hex;
    for (const std::uint8_t byte : bytes) {
        hex += digits[byte >> 4U];
        hex += digits[byte & 15U];
    }
    return hex;
}

} // namespace centipede
