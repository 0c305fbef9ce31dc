#include "core/base/address.hpp"

#include "core/base/text.hpp"
#include <algorithm>
#include <fmt/format.h>

namespace centipede {

namespace {

bool isEscapeAt(std::string_view text, std::size_t at) {
    const auto isHex = [&](std::size_t index) {
        return index < text.size() && std::isxdigit(static_cast<unsigned char>(text[index])) != 0;
    };
    return text[at] == '%' && isHex(at + 1) && isHex(at + 2);
}

std::string percentEncoded(std::string_view login, bool keepEscapes) {
    std::string encoded;
    for (std::size_t at = 0; at < login.size(); ++at) {
        const auto byte = static_cast<unsigned char>(login[at]);
        const bool plain = (byte < 0x80 && std::isalnum(byte) != 0) || at == login.find(':') ||
                           (keepEscapes && isEscapeAt(login, at));
        encoded += plain ? std::string(1, login[at]) : fmt::format("%{:02X}", byte);
    }
    return encoded;
}

} // namespace

std::vector<std::string> spellingsOf(std::string_view address) {
    const std::size_t start = address.contains("://") ? address.find("://") + 3 : 0;
    const std::size_t at = address.rfind('@');
    if (at == std::string_view::npos || at < start) {
        return {std::string(address)};
    }
    const std::string_view login = address.substr(start, at - start);
    std::vector<std::string> spellings;
    // In "host/a@b" there is no login, and in "host:554/a@b" there may be none.
    const std::string_view host = login.substr(0, login.find('/'));
    if (host != login && (!host.contains(':') || parseInteger(host.substr(host.rfind(':') + 1)))) {
        spellings.emplace_back(address);
        if (!host.contains(':')) {
            return spellings;
        }
    }
    for (const bool keepEscapes : {true, false}) {
        std::string spelling = fmt::format("{}{}{}", address.substr(0, start),
                                           percentEncoded(login, keepEscapes), address.substr(at));
        if (!std::ranges::contains(spellings, spelling)) {
            spellings.push_back(std::move(spelling));
        }
    }
    return spellings;
}

std::string withoutSecrets(std::string_view address) {
    constexpr std::string_view mask = "***";
    std::string safe(address);
    // These go first, since their values may hold an @ of their own.
    for (const std::string_view key : {"password=", "passwd=", "pass=", "pas=", "pwd=", "psw=",
                                       "pw=", "token=", "key=", "secret=", "auth="}) {
        for (std::size_t at = lowerAscii(safe).find(key); at != std::string::npos;
             at = lowerAscii(safe).find(key, at)) {
            at += key.size();
            safe.replace(at, std::min(safe.find('&', at), safe.size()) - at, mask);
        }
    }
    const std::size_t scheme = safe.find("://");
    const std::size_t start = scheme == std::string::npos ? 0 : scheme + 3;
    if (const std::size_t at = safe.rfind('@'); at != std::string::npos && at >= start) {
        // With no colon, what stands before the @ may be a token.
        const std::size_t colon = safe.find(':', start);
        const std::size_t secret = colon < at ? colon + 1 : start;
        safe.replace(secret, at - secret, mask);
    }
    return safe;
}

} // namespace centipede
