// What the console needs of whatever is open. Used on the session's worker.
#pragma once

#include "core/emulation/drill.hpp"

namespace centipede::proto {
class Answer;
class Command;
class Overview;
} // namespace centipede::proto

namespace centipede::ui {

class LiveBackend;
struct LiveState;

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
    /// A plan's are saved with the plan.
    virtual Status saveDrills(const SiteConfig& /*config*/) { return {}; }
    /// Before each regular snapshot.
    virtual void refresh(const std::stop_token& /*stop*/) {}
    virtual Result<proto::Answer> ask(const proto::Command& command, const std::stop_token& stop);
    /// Null for a plan.
    [[nodiscard]] virtual std::shared_ptr<const LiveState> state() const { return nullptr; }
    /// Null for anything else.
    virtual LiveBackend* live() { return nullptr; }
    virtual EmulatedSite* emulated() { return nullptr; }
};

/// In the audit trail.
void noteDrill(const ReaderAccess& access, std::span<const Disc> discs, std::size_t hit);

Result<std::shared_ptr<SiteBackend>> backendFor(std::unique_ptr<EmulatedSite> site);
/// It has no nodes, so its drills are rehearsals.
std::shared_ptr<SiteBackend> backendFor(std::shared_ptr<const SiteConfig> config,
                                        std::shared_ptr<const Plan> plan);

} // namespace centipede::ui
