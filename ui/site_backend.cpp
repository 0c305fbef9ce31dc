#include "ui/site_backend.hpp"

#include "core/analysis/rehearsal.hpp"
#include "core/base/text.hpp"
#include "core/live/audit.hpp"
#include "core/proto/control.pb.h"

namespace centipede::ui {
namespace {

class PlanBackend final : public SiteBackend {
public:
    PlanBackend(std::shared_ptr<const SiteConfig> config, std::shared_ptr<const Plan> plan)
        : config_(std::move(config)), plan_(std::move(plan)), destroyed_(config_->fleet.size()) {}

    [[nodiscard]] const Fleet& fleet() const override { return config_->fleet; }

    [[nodiscard]] SiteSnapshot snapshot() const override {
        SiteSnapshot now{
            .health = {.plan = plan_, .cameras = std::vector<CameraHealth>(destroyed_.size())}};
        for (const bool destroyed : destroyed_) {
            now.cameras.push_back({.destroyed = destroyed});
        }
        return now;
    }

    Status strike(std::span<const Disc> discs, std::uint64_t seed) override {
        const std::vector<bool> hit = drawDestroyed(chancesDestroyed(fleet(), discs), seed);
        std::ranges::transform(destroyed_, hit, destroyed_.begin(), std::logical_or());
        return {};
    }

    [[nodiscard]] Result<std::vector<Recovery>>
    checkRecovery(const Progress& progress) const override {
        CENTIPEDE_TRY(const DrillOutcome outcome,
                      rehearse(fleet(), plan_->schedule, destroyed_, progress));
        std::vector<Recovery> recoveries;
        for (std::size_t camera = 0; camera < destroyed_.size(); ++camera) {
            if ((destroyed_[camera] || outcome.lost[camera]) && !fleet()[camera].storageOnly) {
                recoveries.push_back({.camera = camera, .recovered = !outcome.lost[camera]});
            }
        }
        return recoveries;
    }

    Status restore() override {
        destroyed_.assign(destroyed_.size(), false);
        return {};
    }
    Status close() override { return {}; }

private:
    std::shared_ptr<const SiteConfig> config_;
    std::shared_ptr<const Plan> plan_;
    std::vector<bool> destroyed_;
};

} // namespace

Result<proto::Answer> SiteBackend::ask(const proto::Command& /*command*/,
                                       const std::stop_token& /*stop*/) {
    return fail(Fault::Unavailable, "no site is running");
}

void noteDrill(const ReaderAccess& access, std::span<const Disc> discs, std::size_t hit) {
    std::string text = "Drilled an attack on " + countOf(hit, "node");
    for (const Disc& disc : discs.first(std::min<std::size_t>(discs.size(), 8))) {
        text += fmt::format(", {} around {:.5f},{:.5f}", formatDistance(disc.radiusM),
                            disc.centre.lat, disc.centre.lon);
    }
    text += '.';
    // A drill is still worth running while the coordinator is down.
    std::ignore = noteInAudit(access, Deed::Drill, text);
}

std::shared_ptr<SiteBackend> backendFor(std::shared_ptr<const SiteConfig> config,
                                        std::shared_ptr<const Plan> plan) {
    return std::make_shared<PlanBackend>(std::move(config), std::move(plan));
}

} // namespace centipede::ui
