// Where the case files are, and what an attack would do to them. Plain values.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/planning/schedule.hpp"

#include <span>

namespace centipede {
class Catalog;
namespace proto {
class DriveHealth;
class Overview;
} // namespace proto
} // namespace centipede

namespace centipede::drive {

/// Stored files that the same nodes keep. They may be fewer than the k that it takes.
struct FileGroup {
    Placement keepers;
    std::size_t files = 0;
};
using Census = std::vector<FileGroup>;

/// By what the nodes in reach really have.
Census censusIn(const proto::Overview& overview);
/// By where a stopped site's catalog has put them.
Result<Census> censusIn(Catalog& catalog, const Fleet& fleet);
/// For a node that is known to be gone.
void strikeOff(Census& census, std::size_t node);

std::size_t filesIn(const Census& census);
/// From each node's chance of being destroyed.
double expectedLost(const Census& census, std::span<const double> destroyed);
/// The smallest attack that loses any. Nothing if there are none, or some are lost as it is.
std::optional<double> safeRadiusOf(const Census& census, const Fleet& fleet);

/// One sentence on what an attack that is expected to lose so many would do.
std::string describeLoss(const Census& census, double lost);
std::uint64_t savedBytes(const proto::DriveHealth& health);
/// A sentence or two on how much the drive has, and what it survives.
std::string describeDrive(const proto::Overview& overview);

} // namespace centipede::drive
