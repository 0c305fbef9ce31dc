#include "core/samples/caption.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <array>

namespace centipede {
namespace {

constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyz0123456789-";
constexpr std::size_t glyphWidth = 5;
constexpr std::size_t glyphHeight = 7;
constexpr std::size_t scale = 2;
constexpr std::size_t margin = 12;
constexpr std::size_t padding = 3;

/// Seven rows of five dots for each character of the alphabet, the leftmost dot being 16.
constexpr std::array<std::array<std::uint8_t, glyphHeight>, alphabet.size()> glyphs{{
    {4, 10, 17, 17, 31, 17, 17},  {30, 9, 9, 14, 9, 9, 30},     {15, 16, 16, 16, 16, 16, 15},
    {30, 9, 9, 9, 9, 9, 30},      {31, 16, 16, 28, 16, 16, 31}, {31, 16, 16, 28, 16, 16, 16},
    {15, 16, 16, 19, 17, 17, 15}, {17, 17, 17, 31, 17, 17, 17}, {14, 4, 4, 4, 4, 4, 14},
    {1, 1, 1, 1, 1, 17, 14},      {17, 18, 20, 24, 20, 18, 17}, {16, 16, 16, 16, 16, 16, 31},
    {17, 27, 21, 17, 17, 17, 17}, {17, 25, 25, 21, 19, 19, 17}, {14, 17, 17, 17, 17, 17, 14},
    {30, 17, 17, 30, 16, 16, 16}, {14, 17, 17, 17, 17, 14, 3},  {30, 17, 17, 30, 18, 17, 17},
    {15, 16, 16, 14, 1, 1, 30},   {31, 4, 4, 4, 4, 4, 4},       {17, 17, 17, 17, 17, 17, 14},
    {17, 17, 17, 17, 10, 10, 4},  {17, 17, 17, 17, 21, 27, 17}, {17, 17, 10, 4, 10, 17, 17},
    {17, 17, 10, 4, 4, 4, 4},     {31, 1, 2, 4, 8, 16, 31},     {14, 17, 17, 21, 17, 17, 14},
    {4, 12, 4, 4, 4, 4, 14},      {14, 17, 1, 6, 8, 16, 31},    {30, 1, 1, 14, 1, 1, 30},
    {17, 17, 17, 31, 1, 1, 1},    {31, 16, 16, 30, 1, 1, 30},   {14, 16, 16, 30, 17, 17, 14},
    {31, 1, 1, 2, 4, 4, 4},       {14, 17, 17, 14, 17, 17, 14}, {14, 17, 17, 15, 1, 1, 14},
    {0, 0, 0, 14, 0, 0, 0},
}};

bool isLit(std::string_view text, std::size_t x, std::size_t y) {
    const std::size_t column = x % (glyphWidth + 1);
    if (x / (glyphWidth + 1) >= text.size() || column == glyphWidth || y >= glyphHeight) {
        return false;
    }
    const std::size_t glyph = alphabet.find(text[x / (glyphWidth + 1)]);
    return glyph != std::string_view::npos && (glyphs.at(glyph).at(y) & (16U >> column)) != 0;
}

} // namespace

void drawCaption(Picture& picture, std::string_view text) {
    const auto width = static_cast<std::size_t>(picture.width);
    const std::size_t room = ((width - 2 * margin) / scale - 2 * padding) / (glyphWidth + 1);
    const std::string shown = lowerAscii(text.substr(0, room));
    for (std::size_t y = 0; y < (glyphHeight + 2 * padding) * scale; ++y) {
        for (std::size_t x = 0; x < (shown.size() * (glyphWidth + 1) + 2 * padding - 1) * scale;
             ++x) {
            const bool lit = x / scale >= padding && y / scale >= padding &&
                             isLit(shown, x / scale - padding, y / scale - padding);
            picture.pixels.at((y + margin) * width + x + margin) = lit ? 0xfff2f4f6U : 0xff14181eU;
        }
    }
}

} // namespace centipede
