// A live site of real processes, whose catalog moves to real etcd.
#pragma once

#include "core/live/live_folder.hpp"
#include "tests/support/live_processes.hpp"

#include <mutex>
#include <thread>

namespace centipede::test {

/// Its nodes are n0, which records, and so on.
class ReplicatedProcesses : public LiveProcesses {
public:
    /// Returns once all of them could run a replica.
    explicit ReplicatedProcesses(int nodes);

    /// Makes a further coordinator's home under that name, and starts it.
    void addCoordinator(const QString& home);
    void serveHome(const QString& home);
    /// What `site status` says of it.
    [[nodiscard]] QJsonValue catalog() const;
    /// The ids of the replicas or coordinators that are in that state.
    [[nodiscard]] QStringList inState(const QString& list, const QString& state) const;
    /// The name of its home, or nothing.
    [[nodiscard]] QString leader() const;

    QStringList ids;
    Path video;

private:
    std::map<QString, QString> homesByAddress_;
};

/// Notes one drill after another in the audit trail, as fast as that allows.
class Scribe {
public:
    explicit Scribe(const LiveFolder& folder);

    /// Those that were acknowledged, with when.
    [[nodiscard]] std::vector<std::pair<std::string, SteadyTime>> notes() const;
    /// Stops, and gives those of them that the audit trail lacks.
    std::vector<std::string> lost();

private:
    LiveFolder folder_;
    mutable std::mutex mutex_;
    std::vector<std::pair<std::string, SteadyTime>> notes_;
    std::jthread thread_;
};

} // namespace centipede::test
