// Carries out an attack on an emulated site, and finds out by really reading what survived.
#pragma once

#include "core/emulation/emulated_site.hpp"

namespace centipede {

struct Recovery {
    std::size_t camera = 0;
    /// Its latest footage was rebuilt from the survivors.
    bool recovered = false;
    /// From the last frame recovered to the moment that it was destroyed, where both are known.
    std::optional<Duration> unsaved;
    /// Why not, if it was not.
    std::string reason;
};

/// The request for the last `length` of a camera's footage, up to its destruction or up to now.
ReadRequest latestFootage(const Fleet& fleet, const SiteSnapshot& site, std::size_t camera,
                          Duration length);

/// Destroys the cameras that the seed draws from the discs, and returns them.
Result<std::vector<std::size_t>> strike(EmulatedSite& site, std::span<const Disc> discs,
                                        std::uint64_t seed);

/// Reads the last seconds of every destroyed camera, and of every camera that has lost more holders
/// than its code can spare.
Result<std::vector<Recovery>> checkRecovery(const EmulatedSite& site,
                                            const Progress& progress = {});

/// The same on any site, by never asking the nodes that the snapshot has as destroyed.
Result<std::vector<Recovery>> checkRecovery(const Fleet& fleet, const SiteSnapshot& now,
                                            const ReaderAccess& access, const Progress& progress);

} // namespace centipede
