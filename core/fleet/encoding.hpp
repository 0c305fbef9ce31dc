// A text file's bytes, whatever saved them, as UTF-8.
#pragma once

#include "core/base/result.hpp"

#include <string>
#include <string_view>

namespace centipede {

struct DecodedText {
    std::string text;
    /// Set if the file did not say, so that the encoding had to be judged from its bytes.
    std::string guessedEncoding;
};

/// `encoding` is an iconv name such as "CP949"; empty finds it out.
Result<DecodedText> decodeText(std::string_view bytes, const std::string& encoding = {});

} // namespace centipede
