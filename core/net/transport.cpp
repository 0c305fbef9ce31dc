#include "core/net/transport.hpp"

#include "core/base/text.hpp"

namespace centipede {

std::string formatEndpoint(const Endpoint& endpoint) {
    return endpoint.host.contains(':') ? fmt::format("[{}]:{}", endpoint.host, endpoint.port)
                                       : fmt::format("{}:{}", endpoint.host, endpoint.port);
}

Result<Endpoint> parseEndpoint(std::string_view text, std::uint16_t usualPort) {
    std::string_view host = trim(text);
    std::optional<std::int64_t> port = usualPort;
    const std::size_t colon = host.rfind(':');
    if (colon != std::string_view::npos && colon > 0 &&
        (host.find(':') == colon || host[colon - 1] == ']')) {
        port = parseInteger(host.substr(colon + 1));
        host = host.substr(0, colon);
    }
    if (host.starts_with('[') && host.ends_with(']')) {
        host = host.substr(1, host.size() - 2);
    }
    constexpr std::string_view allowed = "abcdefghijklmnopqrstuvwxyz0123456789.-_:";
    if (host.empty() || host.size() > 253 ||
        lowerAscii(host).find_first_not_of(allowed) != std::string::npos || !port || *port < 0 ||
        *port > 65'535) {
        return fail(Fault::BadInput, "{} is not an address such as 10.0.0.5:{}", quote(text),
                    usualPort);
    }
    return Endpoint{std::string(host), static_cast<std::uint16_t>(*port)};
}

} // namespace centipede
