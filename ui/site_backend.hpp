// What a drill needs of whatever is open. Used on the session's worker.
#pragma once

#include "core/emulation/drill.hpp"

namespace centipede::ui {

class SiteBackend {
public:
    virtual ~SiteBackend() = default;

    [[nodiscard]] virtual const Fleet& fleet() const = 0;
    [[nodiscard]] virtual SiteSnapshot snapshot() const = 0;
    /// Destroys the cameras that the seed draws from the discs.
    virtual Status strike(std::span<const Disc> discs, std::uint64_t seed) = 0;
    /// Of the cameras that are destroyed, or have lost too many holders.
    [[nodiscard]] virtual Result<std::vector<Recovery>>
    checkRecovery(const Progress& progress) const = 0;
    virtual Status restore() = 0;
    virtual Status close() = 0;
    /// Null for anything else.
    virtual EmulatedSite* emulated() { return nullptr; }
};

std::shared_ptr<SiteBackend> backendFor(std::unique_ptr<EmulatedSite> site);
/// It has no nodes, so its drills are rehearsals.
std::shared_ptr<SiteBackend> backendFor(std::shared_ptr<const SiteConfig> config,
                                        std::shared_ptr<const Plan> plan);

} // namespace centipede::ui
