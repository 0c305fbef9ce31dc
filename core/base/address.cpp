#include "core/base/address.hpp"

#include "core/base/text.hpp"

namespace centipede {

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
