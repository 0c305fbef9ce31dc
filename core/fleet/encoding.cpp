#include "core/fleet/encoding.hpp"

#include "core/base/c_handle.hpp"
#include "core/base/text.hpp"

#include <iconv.h>
#include <uchardet.h>

#include <algorithm>

namespace centipede {
namespace {

Result<std::string> convert(std::string input, const std::string& encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        return fail(Fault::BadInput, "there is no encoding {}", quote(encoding));
    }
    const CHandle<void, iconv_close> converter(opened);
    std::string output(input.size() * 4, '\0');
    char* in = input.data();
    char* out = output.data();
    std::size_t inLeft = input.size();
    std::size_t outLeft = output.size();
    iconv(converter.get(), &in, &inLeft, &out, &outLeft);
    output.resize(output.size() - outLeft);
    if (inLeft > 0) {
        return fail(Fault::BadInput, "line {} is not {}. Name the encoding, or save it as UTF-8",
                    std::ranges::count(output, '\n') + 1, encoding);
    }
    return output;
}

/// Legacy encodings seldom form UTF-8 by accident, so a text with much of it is damaged UTF-8.
bool isMostlyUtf8(std::string_view bytes) {
    const auto high =
        std::ranges::count_if(bytes, [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
    std::ptrdiff_t stray = 0;
    while (const auto at = findInvalidUtf8(bytes)) {
        ++stray;
        bytes.remove_prefix(*at + 1);
    }
    return stray * 8 <= high;
}

/// From a byte-order mark, or from the zeros that digits and separators leave in UTF-16.
std::string evidentEncoding(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
        return "UTF-32";
    }
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
        return "UTF-16";
    }
    const std::string_view start = bytes.substr(0, 2000);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < start.size(); ++at) {
        zeros.at(at % 2) += start[at] == '\0' ? 1U : 0U;
    }
    if (std::ranges::max(zeros) > start.size() / 4 && std::ranges::min(zeros) < start.size() / 20) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return bytes.starts_with("\xef\xbb\xbf") || isMostlyUtf8(bytes) ? "UTF-8" : "";
}

/// Windows saves the wider form of each of these, which reads the narrower too.
std::string guessEncoding(std::string_view bytes) {
    const CHandle<struct uchardet, uchardet_delete> detector(uchardet_new());
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    std::string name = uchardet_get_charset(detector.get());
    for (const auto& [narrow, wide] : {std::pair{"", "WINDOWS-1252"},
                                       {"ISO-8859-1", "WINDOWS-1252"},
                                       {"BIG5", "CP950"},
                                       {"EUC-KR", "CP949"},
                                       {"UHC", "CP949"},
                                       {"SHIFT_JIS", "CP932"}}) {
        if (name == narrow) {
            return wide;
        }
    }
    return name;
}

} // namespace

Result<DecodedText> decodeText(std::string_view bytes, const std::string& encoding) {
    std::string used = encoding.empty() ? evidentEncoding(bytes) : encoding;
    const auto notText = fail(Fault::BadInput, "it is not a text file");
    DecodedText decoded;
    if (used.empty()) {
        if (bytes.contains('\0')) {
            return notText;
        }
        used = decoded.guessedEncoding = guessEncoding(bytes);
    }
    CENTIPEDE_TRY(decoded.text, convert(std::string(bytes), used));
    if (decoded.text.starts_with("\ufeff")) {
        decoded.text.erase(0, 3);
    }
    // An end-of-file mark from DOS.
    if (decoded.text.ends_with('\x1a')) {
        decoded.text.pop_back();
    }
    if (decoded.text.contains('\0')) {
        return notText;
    }
    return decoded;
}

} // namespace centipede
