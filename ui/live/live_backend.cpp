#include "ui/live/live_backend.hpp"

#include "core/live/site_picture.hpp"
#include "core/node/messages.hpp"
#include "core/site/plan_file.hpp"

namespace centipede::ui {

Result<std::shared_ptr<LiveBackend>> LiveBackend::open(const LiveFolder& folder,
                                                       std::string_view passphrase,
                                                       const std::stop_token& stop) {
    CENTIPEDE_TRY(ReaderAccess access, folder.readerAccess(passphrase));
    auto site = std::make_shared<LiveBackend>(folder, std::move(access));
    site->home_ = folder.loadHome().has_value();
    if (site->home_) {
        auto host = CoordinatorHost::start(folder);
        CENTIPEDE_CHECK(host || host.error().fault == Fault::Unavailable
                            ? Status()
                            : std::unexpected(host.error()));
        site->host_ = std::move(host).value_or(nullptr);
    }
    if (pathExists(site->drillsFile())) {
        CENTIPEDE_TRY(const SiteConfig kept, readPlanFile(site->drillsFile()));
        site->drills_ = kept.drills;
    }
    CENTIPEDE_TRY(site->client_, folder.connect(stop));
    CENTIPEDE_CHECK(site->ask({}, stop));
    return site;
}

Result<proto::Answer> LiveBackend::ask(const proto::Command& command, const std::stop_token& stop) {
    Result<proto::Answer> answer = client_->ask(command, stop);
    auto state = std::make_shared<LiveState>(
        answer ? LiveState{answer->overview(), state_->config, "", home_, host_ != nullptr,
                           fromMicros(answer->overview().time()) - systemTime()}
               : *state_);
    if (!answer && answer.error().fault != Fault::BadInput) {
        state->trouble = answer.error().message;
    }
    SiteConfig config = configOf(state->overview);
    if (!state->config || config.fleet != state->config->fleet ||
        config.schedule != state->config->schedule) {
        config.drills = drills_;
        plan_ = planIn(state->overview, config);
        state->config = std::make_shared<const SiteConfig>(std::move(config));
    }
    auto directory = directoryIn(state->overview);
    auto standbys = coordinatorsIn(state->overview.charter().replication());
    if (answer && !state->overview.recovering() &&
        (directory != access_.directory || standbys != access_.standbys)) {
        access_.directory = std::move(directory);
        access_.standbys = std::move(standbys);
        folder_.noteAddresses(state->overview);
    }
    state_ = std::move(state);
    return answer;
}

SiteSnapshot LiveBackend::snapshot() const {
    SiteSnapshot now{.health = healthOf(state_->overview)};
    now.health.plan = plan_;
    for (const Camera& camera : fleet()) {
        now.cameras.push_back({.destroyed = leftOut_.contains(camera.id)});
    }
    return now;
}

Status LiveBackend::strike(std::span<const Disc> discs, std::uint64_t seed) {
    const std::vector<bool> hit = drawDestroyed(chancesDestroyed(fleet(), discs), seed);
    for (std::size_t camera = 0; camera < hit.size(); ++camera) {
        if (hit[camera]) {
            leftOut_.insert(fleet()[camera].id);
        }
    }
    noteDrill(access_, discs, static_cast<std::size_t>(std::ranges::count(hit, true)));
    return {};
}

Result<std::vector<Recovery>> LiveBackend::checkRecovery(const Progress& progress) const {
    const SiteSnapshot now = snapshot();
    CENTIPEDE_TRY(std::vector<Recovery> recoveries,
                  centipede::checkRecovery(fleet(), now, access_, progress));
    std::erase_if(recoveries, [&](const Recovery& recovery) {
        return !now.health.cameras[recovery.camera].head;
    });
    return recoveries;
}

Status LiveBackend::restore() {
    leftOut_.clear();
    return {};
}

Status LiveBackend::saveDrills(const SiteConfig& config) {
    drills_ = config.drills;
    return writePlanFile(drillsFile(), config);
}

} // namespace centipede::ui
