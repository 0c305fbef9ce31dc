// An emulated site, as the session sees it.

#include "core/live/client.hpp"
#include "ui/live/live_state.hpp"
#include "ui/site_backend.hpp"

namespace centipede::ui {
namespace {

class EmulatedBackend final : public SiteBackend {
public:
    EmulatedBackend(std::unique_ptr<EmulatedSite> site, std::unique_ptr<SiteClient> client)
        : site_(std::move(site)), client_(std::move(client)) {}

    [[nodiscard]] const Fleet& fleet() const override { return site_->config().fleet; }
    [[nodiscard]] SiteSnapshot snapshot() const override { return site_->snapshot(); }

    Status strike(std::span<const Disc> discs, std::uint64_t seed) override {
        CENTIPEDE_TRY(const std::vector<std::size_t> hit, centipede::strike(*site_, discs, seed));
        noteDrill(site_->access(), discs, hit.size());
        return {};
    }

    [[nodiscard]] Result<std::vector<Recovery>>
    checkRecovery(const Progress& progress) const override {
        return centipede::checkRecovery(*site_, progress);
    }

    Status restore() override {
        CENTIPEDE_CHECK(site_->restore());
        // The coordinator took the drill for a real attack, and locked the last minutes.
        CENTIPEDE_TRY(const proto::Answer answer, ask({}, {}));
        for (const proto::Lock& lock : answer.overview().charter().locks()) {
            proto::Command release = commandTo(proto::Command::UNLOCK);
            release.set_id(lock.id());
            CENTIPEDE_CHECK(lock.by().empty() ? ask(release, {}) : proto::Answer());
        }
        return {};
    }

    Status close() override { return site_->close(); }
    Status saveDrills(const SiteConfig& config) override {
        return site_->folder().saveConfig(config);
    }
    EmulatedSite* emulated() override { return site_.get(); }

    Result<proto::Answer> ask(const proto::Command& command, const std::stop_token& stop) override {
        CENTIPEDE_TRY(proto::Answer answer, client_->ask(command, stop));
        state_ = std::make_shared<const LiveState>(LiveState{.overview = answer.overview()});
        return answer;
    }

    void refresh(const std::stop_token& stop) override { std::ignore = ask({}, stop); }
    [[nodiscard]] std::shared_ptr<const LiveState> state() const override { return state_; }

private:
    std::unique_ptr<EmulatedSite> site_;
    std::unique_ptr<SiteClient> client_;
    std::shared_ptr<const LiveState> state_;
};

} // namespace

Result<std::shared_ptr<SiteBackend>> backendFor(std::unique_ptr<EmulatedSite> site) {
    CENTIPEDE_TRY(auto client,
                  SiteClient::make(site->access().credentials, site->access().coordinator));
    auto backend = std::make_shared<EmulatedBackend>(std::move(site), std::move(client));
    CENTIPEDE_CHECK(backend->ask({}, {}));
    return backend;
}

} // namespace centipede::ui
