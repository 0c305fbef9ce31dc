#include "core/coding/code.hpp"

#include "core/base/text.hpp"

namespace centipede {

Result<Code> parseCode(std::string_view text) {
    const std::size_t comma = text.find(',');
    const auto n = parseInteger(trim(text.substr(0, comma)));
    const auto k =
        comma == std::string_view::npos ? std::nullopt : parseInteger(trim(text.substr(comma + 1)));
    if (!n || !k) {
        return fail(Fault::BadInput,
                    "the code {} is not N,K. For example, 12,8 means 12 holders, of which any 8 "
                    "rebuild the footage",
                    quote(text));
    }
    const Code code{.n = static_cast<std::size_t>(*n), .k = static_cast<std::size_t>(*k)};
    if (!code.isValid()) {
        return fail(Fault::BadInput,
                    "the code {},{} is impossible: K must be from 1 to N, and N at most {}", *n, *k,
                    Code::maxShards);
    }
    return code;
}

} // namespace centipede
