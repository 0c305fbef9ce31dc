// Who does each job on a live site, and what its catalog would survive.
#pragma once

#include "core/net/transport.hpp"
#include "core/planning/schedule.hpp"
#include "core/proto/control.pb.h"

#include <span>

namespace centipede {

enum class Service : std::uint8_t { Coordinator, Replica, Holder, Camera, Archive, Carrier };

Result<Service> parseService(std::string_view name);

struct Provider {
    /// A node's id stays the same wherever it moves. A coordinator goes by its address.
    std::string id;
    /// Where it gives that service now, if it listens.
    std::optional<Endpoint> address;
    std::string state;
    bool available = false;
    /// Its index in the overview; unset for a coordinator.
    std::optional<std::size_t> node;
};

std::vector<Provider> providersOf(const proto::Overview& overview, Service service);

/// The nodes whose replicas answer, with k as the majority of all that have a vote. Unset if they
/// are fewer.
std::optional<Placement> majorityIn(const proto::Overview& overview);
/// The smallest attack that leaves no majority of the replicas. Unset if the catalog has none.
std::optional<double> catalogRadiusM(const proto::Overview& overview);
/// Of that, from each node's chance of being destroyed.
double chanceOfLosingMajority(const proto::Overview& overview, std::span<const double> destroyed);

/// One or two sentences on how far behind the archives are.
std::string describeArchives(const proto::Overview& overview);
/// As in "gate: 60 s of footage".
std::string describeItem(const proto::Item& item);
/// As in "Site → vault".
std::string describeWay(const proto::ArchivePlan::Transfer& transfer);

/// One sentence on where the catalog is, and what it survives.
std::string describeCatalog(const proto::Overview& overview);

} // namespace centipede
