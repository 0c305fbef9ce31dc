// A live site of real processes on loopback, set up as its deployment guide says.
#pragma once

#include "tests/support/command_line.hpp"
#include "tests/support/testing.hpp"

#include <QProcess>

namespace centipede::test {

/// One that nothing listens on, and that the system does not hand out by itself.
std::uint16_t freePort();

class LiveProcesses {
public:
    static constexpr const char* passphrase = "correct horse battery";

    /// With `serving`, it creates the site and starts its coordinator.
    explicit LiveProcesses(bool serving = true);
    LiveProcesses(const LiveProcesses&) = delete;
    LiveProcesses& operator=(const LiveProcesses&) = delete;
    ~LiveProcesses();

    [[nodiscard]] QString at(const QString& name) const {
        return (scratch_ / name.toStdString()).c_str();
    }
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
    void start(const QString& id);
    /// As kill -9 does. "site" is the coordinator.
    void kill(const QString& id);
    /// As systemd does. Returns its exit status.
    int stop(const QString& id);
    void destroy(const QString& id);
    [[nodiscard]] std::string logOf(const QString& id) const;

private:
    void launch(const QString& name, const QString& program, const QStringList& arguments);

    Scratch scratch_;
    int added_ = 0;
    std::map<QString, QProcess> processes_;
};

} // namespace centipede::test
