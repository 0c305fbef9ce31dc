#include "core/live/node_config.hpp"

#include "core/base/text.hpp"
#include "core/coordinator/registrar.hpp"
#include "core/live/live_folder.hpp"
#include "core/node/leader_search.hpp"

#include <toml++/toml.hpp>

#include <sstream>

namespace centipede {
namespace {

constexpr std::uint16_t usualMetricsPort = 9741;

std::unexpected<Error> wrong(const toml::node& value, std::string_view key,
                             std::string_view wanted) {
    return fail(Fault::BadInput, "line {}: {} {}", value.source().begin.line, printable(key, 60),
                wanted);
}

Result<std::string> textIn(const toml::node& value, std::string_view key) {
    std::string text = value.is_string() ? value.value_or(std::string()) : "";
    if (text.empty() || hasControlCharacters(text)) {
        return wrong(value, key, "must be text, in quotation marks");
    }
    return text;
}

Result<Endpoint> endpointIn(const toml::node& value, std::string_view key,
                            std::uint16_t usualPort) {
    const auto endpoint = parseEndpoint(textIn(value, key).value_or(""), usualPort);
    return endpoint ? endpoint : wrong(value, key, R"(must be "HOST" or "HOST:PORT")");
}

Result<double> amountIn(const toml::node& value, std::string_view key, double least, double most,
                        double unit) {
    const double amount = value.is_number() ? value.value_or(-1.0) : -1;
    if (std::isnan(amount) || amount < least || amount > most) {
        return wrong(value, key, fmt::format("must be a number from {} to {}", least, most));
    }
    return amount * unit;
}

Result<GeoPoint> positionIn(const toml::node& value) {
    const toml::array* pair = value.as_array();
    if (pair != nullptr && pair->size() == 2) {
        if (const GeoPoint position{pair->at(0).value_or(999.0), pair->at(1).value_or(999.0)};
            position.isValid()) {
            return position;
        }
    }
    return wrong(value, "position", "must be [LATITUDE, LONGITUDE], in degrees");
}

Result<StreamAddress> streamIn(const toml::table& table) {
    StreamAddress stream;
    for (const auto& [key, value] : table) {
        CENTIPEDE_TRY(const std::string text, textIn(value, key));
        if (key == "address") {
            stream.address = text;
        } else if (key == "transport" && (text == "tcp" || text == "udp")) {
            stream.udp = text == "udp";
        } else {
            return wrong(value, key,
                         R"(is wrong. A stream has an address, and a transport of "tcp" or "udp")");
        }
    }
    if (stream.address.empty() ||
        (stream.address.contains("://") && !isNetworkStream(stream.address))) {
        return wrong(table, "stream",
                     "needs an rtsp://, rtsps://, http:// or https:// address, or a file");
    }
    return stream;
}

Status takeStreams(const toml::node& value, NodeConfig& config) {
    if (!value.is_array_of_tables() || value.as_array()->size() > maxStreams) {
        return wrong(value, "stream",
                     fmt::format("must be written [[stream]], up to {} times", maxStreams));
    }
    for (const toml::node& each : *value.as_array()) {
        CENTIPEDE_TRY(config.streams.emplace_back(), streamIn(*each.as_table()));
    }
    return {};
}

Status takeStandbys(const toml::node& value, NodeConfig& config) {
    if (!value.is_array() || value.as_array()->size() > mostCoordinators) {
        return wrong(value, "standbys",
                     fmt::format("must be a list of up to {} addresses", mostCoordinators));
    }
    for (const toml::node& each : *value.as_array()) {
        CENTIPEDE_TRY(config.standbys.emplace_back(),
                      endpointIn(each, "standbys", usualCoordinatorPort));
    }
    return {};
}

Status takeReplicaPorts(const toml::node& value, NodeConfig& config) {
    const toml::array* pair = value.as_array();
    const auto port = [&](std::size_t at) {
        return pair != nullptr && pair->size() == 2 && pair->at(at).is_integer()
                   ? pair->at(at).value_or(std::uint16_t{0})
                   : std::uint16_t{0};
    };
    config.replicaPorts = {port(0), port(1)};
    return port(0) != 0 && port(1) != 0 && port(0) != port(1)
               ? Status()
               : wrong(value, "replica_ports", "must be two different ports, such as [7442, 7443]");
}

Status takeSetting(std::string_view key, const toml::node& value, NodeConfig& config) {
    const auto into = [](auto& target) {
        return [&target](auto taken) { target = std::move(taken); };
    };
    if (key == "coordinator") {
        return endpointIn(value, key, usualCoordinatorPort).transform(into(config.coordinator));
    }
    if (key == "listen") {
        return endpointIn(value, key, usualNodePort).transform(into(config.listen));
    }
    if (key == "advertise") {
        return endpointIn(value, key, usualNodePort).transform(into(config.advertise));
    }
    if (key == "metrics") {
        return endpointIn(value, key, usualMetricsPort).transform(into(config.metrics));
    }
    if (key == "store" || key == "power_supplies") {
        return textIn(value, key)
            .transform(into(key == "store" ? config.store : config.powerSupplies));
    }
    if (key == "position") {
        return positionIn(value).transform(into(config.position));
    }
    if (key == "storage_gb") {
        return amountIn(value, key, 0.001, 1e7, 1e9).transform(into(config.storageBytes));
    }
    if (key == "link_mbit") {
        return amountIn(value, key, 0.01, 1e6, 1e6).transform(into(config.linkBitsPerSecond));
    }
    if (key == "battery_minutes") {
        return amountIn(value, key, 1, 1e6, 60).transform(into(config.batterySeconds));
    }
    if (key == "part_ms") {
        return amountIn(value, key, 100, 10'000, 1000).transform([&](double micros) {
            config.partLength = Duration(std::llround(micros));
        });
    }
    if (key == "log") {
        const std::map<std::string, LogLevel> levels{
            {"debug", LogLevel::Debug}, {"info", LogLevel::Info}, {"warning", LogLevel::Warning}};
        const auto level = levels.find(value.value_or(std::string()));
        config.logLevel = level != levels.end() ? level->second : config.logLevel;
        return level != levels.end() ? Status()
                                     : wrong(value, key, R"(must be "debug", "info" or "warning")");
    }
    if (key == "standbys" || key == "replica_ports") {
        return key == "standbys" ? takeStandbys(value, config) : takeReplicaPorts(value, config);
    }
    return key == "stream" ? takeStreams(value, config) : wrong(value, key, "is not a setting");
}

std::string asToml(const std::string& text) {
    std::ostringstream out;
    out << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
    return out.str();
}

} // namespace

Result<NodeConfig> parseNodeConfig(std::string_view text) {
    // The parser goes one call deeper for each dot in a key.
    if (std::ranges::any_of(split(text, "\n"), [](std::string_view line) {
            return std::ranges::count(line, '.') > 200;
        })) {
        return fail(Fault::BadInput, "a line has over 200 dots");
    }
    toml::table table;
    try {
        table = toml::parse(text);
    } catch (const toml::parse_error& error) {
        // Its own words quote the file, which may hold passwords.
        return fail(Fault::BadInput, "line {}, column {} is not TOML", error.source().begin.line,
                    error.source().begin.column);
    }
    NodeConfig config;
    for (const auto& [key, value] : table) {
        CENTIPEDE_CHECK(takeSetting(key, value, config));
    }
    if (config.coordinator.host.empty()) {
        return fail(Fault::BadInput, "it names no coordinator");
    }
    return config;
}

std::string formatNodeConfig(const NodeConfig& config) {
    std::string text = fmt::format(R"(coordinator = {}
listen = {}
store = {}

# Where others reach this node, if not at the address that the coordinator sees.
# advertise = "203.0.113.7:7441"
# What is not stated here is measured, or taken from the invitation.
# position = [48.0, 11.0]
# storage_gb = 100
# link_mbit = 20
# battery_minutes = 120
# Prometheus metrics, at /metrics.
# metrics = "127.0.0.1:9741"
)",
                                   asToml(formatEndpoint(config.coordinator)),
                                   asToml(formatEndpoint(config.listen)), asToml(config.store));
    text += fmt::format(
        "# For a replica of the catalog, if it is given one.\n{}replica_ports = [{}, {}]\n",
        config.replicaPorts == usualReplicaPorts ? "# " : "", config.replicaPorts[0],
        config.replicaPorts[1]);
    std::string standbys;
    for (const Endpoint& standby : config.standbys) {
        standbys += (standbys.empty() ? "" : ", ") + asToml(formatEndpoint(standby));
    }
    text += standbys.empty() ? "" : fmt::format("standbys = [{}]\n", standbys);
    for (const StreamAddress& stream : config.streams) {
        text += fmt::format("\n[[stream]]\naddress = {}\ntransport = \"{}\"\n",
                            asToml(stream.address), stream.udp ? "udp" : "tcp");
    }
    return text;
}

} // namespace centipede
