// Runs etcd beside a node while the coordinator wants a replica there, on a thread of its own. The
// duty is kept on disk, so replicas come back with no coordinator. Any thread may call it.
#pragma once

#include "core/base/child_process.hpp"
#include "core/node/node.hpp"
#include "core/proto/wire.pb.h"

#include <condition_variable>
#include <thread>

namespace centipede {

class ReplicaRunner final : public ReplicaHost {
public:
    struct Settings {
        /// All that is in it is deleted with the replica.
        Path folder;
        Path keyFile;
        std::string listenHost;
        /// For coordinators, and for the other replicas.
        std::array<std::uint16_t, 2> ports{};
    };

    explicit ReplicaRunner(Settings settings);

    void take(const proto::Duty& duty) override;
    void addOffer(proto::Condition& condition) const override;

private:
    void supervise(const std::stop_token& stop);
    [[nodiscard]] Status prepare(const proto::Duty& duty) const;
    [[nodiscard]] Result<std::unique_ptr<ChildProcess>> launch(const proto::Duty& duty) const;

    Settings settings_;
    mutable std::mutex mutex_;
    std::condition_variable_any wake_;
    proto::Duty duty_;
    /// The folder is not yet that duty's.
    bool fresh_ = false;
    std::string problem_;
    std::jthread thread_;
};

} // namespace centipede
