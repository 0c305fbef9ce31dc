// A live site of real processes on loopback, set up as its deployment guide says.
#pragma once

#include "tests/support/background.hpp"
#include "tests/support/command_line.hpp"

namespace centipede::test {

/// The coordinator runs under the name "site", and each node under its id.
class LiveProcesses : public Background {
public:
    static constexpr const char* passphrase = "correct horse battery";

    /// With `serving`, it creates the site and starts its coordinator.
    explicit LiveProcesses(bool serving = true);

    /// Runs `centipede WORDS --site site`.
    [[nodiscard]] Answer run(const QStringList& words) const;
    [[nodiscard]] QJsonValue camera(const QString& id) const;
    [[nodiscard]] QStringList holdersOf(const QString& id) const;
    /// The text of the alert of that kind which lasts for the camera, or nothing.
    [[nodiscard]] QString alertFor(const QString& kind, const QString& id) const;
    /// To ID.mp4.
    [[nodiscard]] Answer retrieve(const QString& id, const QStringList& more = {}) const;

    void serve();
    /// Invites it to a place of its own, and joins.
    void add(const QString& id, const QStringList& streams = {});
    /// The streams' addresses go to standard input.
    [[nodiscard]] Outcome join(const QString& id, const QString& token,
                               const QStringList& streams) const;
    /// Gives it ports of its own for a replica.
    void offerReplica(const QString& id) const;
    void start(const QString& id);
    void destroy(const QString& id);

private:
    int added_ = 0;
};

} // namespace centipede::test
