// The running emulated site. Only this folder includes this.
#pragma once

#include "core/emulation/camera_videos.hpp"
#include "core/emulation/emulated_coordinator.hpp"
#include "core/emulation/emulated_site.hpp"

#include <atomic>
#include <mutex>

namespace centipede {

inline const char* const emulatedHost = "127.0.0.1";

class SiteHost final : public EmulatedSite {
public:
    SiteHost(SiteFolder folder, SiteConfig config, Descriptor lock, EmulationOptions options);
    SiteHost(const SiteHost&) = delete;
    SiteHost& operator=(const SiteHost&) = delete;
    ~SiteHost() override;

    Status start(const Progress& progress);

    [[nodiscard]] const SiteFolder& folder() const override { return folder_; }
    [[nodiscard]] const SiteConfig& config() const override { return config_; }
    [[nodiscard]] const ReaderAccess& access() const override { return *access_; }
    [[nodiscard]] SiteSnapshot snapshot() const override;
    [[nodiscard]] std::optional<NodeStatus> nodeStatus(std::size_t camera) const override;
    Status destroy(const std::vector<std::size_t>& cameras) override;
    Status restore() override;
    Status setLink(std::size_t camera, const LinkConditions& conditions) override;
    Status setDiskFull(std::size_t camera, bool full) override;
    Result<bool> corrupt(std::size_t camera, std::uint64_t seed) override;
    Status setCoordinatorsRunning(bool running, const std::set<Endpoint>& stopped) override;
    void setExtraBitrate(double bitsPerSecond) override;
    Result<Delivery> waitUntilStored(const Progress& progress) override;
    Status close() override;

private:
    struct Settling {
        std::size_t settled = 0;
        /// Changes whenever anything moves.
        std::uint64_t activity = 0;
        std::uint64_t heldBytes = 0;
        Delivery delivery;
        std::optional<Error> failure;
        std::string problem;
    };

    Status prepare(const Progress& progress);
    Status startCoordinator();
    Status addCoordinator(std::unique_ptr<Catalog> catalog);
    Status replicate(const Progress& progress);
    /// Or the one that led last.
    [[nodiscard]] EmulatedCoordinator& leader() const;
    Status startNode(std::size_t camera, const SiteHealth& health);
    Status awaitReports(const Progress& progress) const;
    [[nodiscard]] Settling measureSettling() const;
    Result<Delivery> awaitDelivery(Duration stallLimit, const Progress& progress) const;
    [[nodiscard]] Status checkIndex(std::size_t camera) const;
    void setListening(std::size_t member, std::optional<Endpoint> address);

    SiteFolder folder_;
    SiteConfig config_;
    Descriptor lock_;
    EmulationOptions options_;
    /// The cameras as their nodes describe themselves.
    Fleet reported_;
    std::vector<CameraVideo> videos_;
    std::unique_ptr<ReaderAccess> access_;
    std::atomic<bool> closing_ = false;
    std::shared_ptr<std::atomic<double>> extraBitrate_ = std::make_shared<std::atomic<double>>();

    /// Who listens where: each camera, then the coordinators. Strands read it.
    mutable std::mutex directoryMutex_;
    std::vector<std::optional<Endpoint>> directory_;

    Runtime runtime_;
    std::vector<std::unique_ptr<EmulatedCoordinator>> coordinators_;
    mutable std::atomic<std::size_t> lastLeader_ = 0;

    /// Guards what follows. No strand ever takes it.
    mutable std::mutex mutex_;
    std::vector<EmulatedCamera> cameras_;
    std::vector<std::unique_ptr<EmulatedNode>> nodes_;
};

/// Tries the condition every few milliseconds until it holds, the time is up, or it fails.
Result<bool> pollUntil(Duration limit, const std::function<Result<bool>()>& condition);

} // namespace centipede
