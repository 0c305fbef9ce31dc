// Small helpers for reading users' text and for putting it safely into messages.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace centipede {

/// Without leading and trailing white space, no-break spaces included.
std::string_view trim(std::string_view text);
std::string lowerAscii(std::string_view text);

/// The non-empty pieces between any of the separator characters.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// A finite decimal number that fills the whole text.
std::optional<double> parseNumber(std::string_view text);
std::optional<std::int64_t> parseInteger(std::string_view text);

/// The offset of the first byte that is not well-formed UTF-8, if any.
std::optional<std::size_t> findInvalidUtf8(std::string_view text);
bool hasControlCharacters(std::string_view text);

/// Text from outside, shortened, with anything that could steer a terminal replaced.
std::string printable(std::string_view text, std::size_t maxBytes = 200);
/// The same, in quotation marks.
std::string quote(std::string_view text);

/// Its first ASCII letters and digits, with dashes for the rest: fit for any file system.
std::string plainName(std::string_view text);

/// "1 camera", "3 cameras".
std::string countOf(std::size_t count, std::string_view noun);
/// "37%". A chance that is neither none nor certain never shows as either.
std::string formatChance(double chance);
/// "850 m", "3.9 km". Rounds down, since the figures are guarantees.
std::string formatDistance(double metres);

/// "15,736".
std::string formatCount(std::size_t count);
/// An expected number: "0", "0.03", "12.4", "1,204".
std::string formatExpected(double count);
/// "850 MB", "1.5 TB", in powers of a thousand.
std::string formatBytes(double bytes);
/// "250 kbit/s", "3.1 Mbit/s".
std::string formatRate(double bitsPerSecond);
/// "40 ms", "90 minutes", "7.5 hours", "3.9 days". Rounds down.
std::string formatSpan(double seconds);

} // namespace centipede
