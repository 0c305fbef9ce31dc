// A live site, as the session sees it. Used on the session's worker.
#pragma once

#include "core/live/client.hpp"
#include "core/live/coordinator_host.hpp"
#include "ui/live/live_state.hpp"
#include "ui/site_backend.hpp"

namespace centipede::ui {

class LiveBackend final : public SiteBackend {
public:
    /// At the site's home it starts the coordinator, unless another program runs it.
    static Result<std::shared_ptr<LiveBackend>>
    open(const LiveFolder& folder, std::string_view passphrase, const std::stop_token& stop);

    /// Use `open`.
    LiveBackend(LiveFolder folder, ReaderAccess access)
        : folder_(std::move(folder)), access_(std::move(access)) {}

    [[nodiscard]] const Fleet& fleet() const override { return state_->config->fleet; }
    [[nodiscard]] SiteSnapshot snapshot() const override;
    /// No node is touched: reads only leave these out.
    Status strike(std::span<const Disc> discs, std::uint64_t seed) override;
    [[nodiscard]] Result<std::vector<Recovery>>
    checkRecovery(const Progress& progress) const override;
    Status restore() override;
    Status close() override { return {}; }
    Status saveDrills(const SiteConfig& config) override;
    void refresh(const std::stop_token& stop) override { std::ignore = ask({}, stop); }
    LiveBackend* live() override { return this; }

    Result<proto::Answer> ask(const proto::Command& command, const std::stop_token& stop) override;
    [[nodiscard]] std::shared_ptr<const LiveState> state() const override { return state_; }
    [[nodiscard]] const LiveFolder& folder() const { return folder_; }
    [[nodiscard]] const ReaderAccess& access() const { return access_; }

private:
    [[nodiscard]] Path drillsFile() const { return folder_.root() / "drills.centipede"; }

    LiveFolder folder_;
    ReaderAccess access_;
    bool home_ = false;
    std::unique_ptr<CoordinatorHost> host_;
    std::unique_ptr<SiteClient> client_;
    std::shared_ptr<const LiveState> state_ = std::make_shared<LiveState>();
    std::shared_ptr<const Plan> plan_;
    std::vector<SavedDrill> drills_;
    std::set<CameraId> leftOut_;
};

} // namespace centipede::ui
