// A live node's TOML file. docs/deployment.md lists the keys.
#pragma once

#include "core/base/files.hpp"
#include "core/base/log.hpp"
#include "core/geo/geo.hpp"
#include "core/media/stream_input.hpp"
#include "core/net/transport.hpp"

namespace centipede {

inline constexpr std::uint16_t usualNodePort = 7441;
/// For coordinators, and for the other replicas.
inline constexpr std::array<std::uint16_t, 2> usualReplicaPorts{7442, 7443};

struct NodeConfig {
    Endpoint coordinator;
    Endpoint listen{"0.0.0.0", usualNodePort};
    std::optional<Endpoint> advertise;
    /// From the node's folder, unless it is absolute.
    Path store = "store";
    std::optional<GeoPoint> position;
    /// What is not stated is measured.
    std::optional<double> storageBytes;
    std::optional<double> linkBitsPerSecond;
    std::optional<double> batterySeconds;
    Path powerSupplies = "/sys/class/power_supply";
    Duration partLength = 500ms;
    std::optional<Endpoint> metrics;
    LogLevel logLevel = LogLevel::Info;
    /// In the order of the node's certificates.
    std::vector<StreamAddress> streams;
    /// Where else the coordinator may be, until the node has heard from one.
    std::vector<Endpoint> standbys;
    std::array<std::uint16_t, 2> replicaPorts = usualReplicaPorts;

    bool operator==(const NodeConfig&) const = default;
};

/// An error names the line and the key, and never quotes a value.
Result<NodeConfig> parseNodeConfig(std::string_view text);
/// With what joining sets, and the other keys as comments.
std::string formatNodeConfig(const NodeConfig& config);

} // namespace centipede
