#include "ui/site_backend.hpp"

#include "core/analysis/rehearsal.hpp"

namespace centipede::ui {
namespace {

class EmulatedBackend final : public SiteBackend {
public:
    explicit EmulatedBackend(std::unique_ptr<EmulatedSite> site) : site_(std::move(site)) {}

    [[nodiscard]] const Fleet& fleet() const override { return site_->config().fleet; }
    [[nodiscard]] SiteSnapshot snapshot() const override { return site_->snapshot(); }
    Status strike(std::span<const Disc> discs, std::uint64_t seed) override {
        return centipede::strike(*site_, discs, seed).transform([](const auto&) {});
    }
    [[nodiscard]] Result<std::vector<Recovery>>
    checkRecovery(const Progress& progress) const override {
        return centipede::checkRecovery(*site_, progress);
    }
    Status restore() override { return site_->restore(); }
    Status close() override { return site_->close(); }
    Status saveDrills(const SiteConfig& config) override {
        return site_->folder().saveConfig(config);
    }
    EmulatedSite* emulated() override { return site_.get(); }

private:
    std::unique_ptr<EmulatedSite> site_;
};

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

std::shared_ptr<SiteBackend> backendFor(std::unique_ptr<EmulatedSite> site) {
    return std::make_shared<EmulatedBackend>(std::move(site));
}

std::shared_ptr<SiteBackend> backendFor(std::shared_ptr<const SiteConfig> config,
                                        std::shared_ptr<const Plan> plan) {
    return std::make_shared<PlanBackend>(std::move(config), std::move(plan));
}

} // namespace centipede::ui
