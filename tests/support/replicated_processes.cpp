#include "tests/support/replicated_processes.hpp"

#include "core/base/parallel.hpp"
#include "core/live/audit.hpp"
#include "core/live/client.hpp"

namespace centipede::test {

ReplicatedProcesses::ReplicatedProcesses(int nodes)
    : video(makeVideo(at("street.mp4").toStdString(), "-c:v libx264 -bf 0 -g 25")) {
    std::ignore = run({"site", "set", "--code", "4,2"});
    homesByAddress_[inState("coordinators", "leading").value(0)] = "site";
    for (int node = 0; node < nodes; ++node) {
        ids.append(QString("n%1").arg(node));
        add(ids.back(), node == 0 ? QStringList{video.c_str()} : QStringList());
        offerReplica(ids.back());
        start(ids.back());
    }
    const bool ready = QTest::qWaitFor(
        [this] {
            return std::ranges::all_of(
                       run({"site", "find", "holders"}).json["found"].toArray(),
                       [](const QJsonValue& node) { return node["available"].toBool(); }) &&
                   holdersOf("n0").size() == 4;
        },
        patience);
    must(ready ? Status() : fail(Fault::Io, "the nodes did not start"));
}

void ReplicatedProcesses::addCoordinator(const QString& home) {
    const QString address = QString("127.0.0.1:%1").arg(freePort());
    std::ignore = run({"site", "backup", "-o", at("backup")});
    const Answer made = command({"site", "restore", "--site", at(home), "--backup", at("backup"),
                                 "--address", address, "--passphrase-file", at("passphrase")});
    must(made.status == 0 ? Status() : fail(Fault::Io, "{}", made.errors));
    homesByAddress_[address] = home;
    serveHome(home);
}

void ReplicatedProcesses::serveHome(const QString& home) {
    launch(home, CENTIPEDE_PROGRAM, {"site", "serve", "--site", at(home)});
}

QJsonValue ReplicatedProcesses::catalog() const {
    return run({"site", "status"}).json["catalog"];
}

QStringList ReplicatedProcesses::inState(const QString& list, const QString& state) const {
    QStringList found;
    for (const QJsonValue each : catalog()[list].toArray()) {
        if (each["state"] == state) {
            found.append(each["id"].toString());
        }
    }
    return found;
}

QString ReplicatedProcesses::leader() const {
    const auto found = homesByAddress_.find(inState("coordinators", "leading").value(0));
    return found == homesByAddress_.end() ? QString() : found->second;
}

Scribe::Scribe(const LiveFolder& folder) : folder_(folder) {
    thread_ = std::jthread([this, client = must(folder.connect())](const std::stop_token& stop) {
        for (int number = 0; !stop.stop_requested(); waitForStop(stop, 25ms)) {
            const std::string text = fmt::format("Note {} at {}", ++number, toMicros(systemTime()));
            if (client->ask(commandTo(proto::Command::NOTE_DRILL, text))) {
                const std::scoped_lock lock(mutex_);
                notes_.emplace_back(text, steadyTime());
            }
        }
    });
}

std::vector<std::pair<std::string, SteadyTime>> Scribe::notes() const {
    const std::scoped_lock lock(mutex_);
    return notes_;
}

std::vector<std::string> Scribe::lost() {
    thread_ = {};
    std::set<std::string> kept;
    AuditReading reading;
    must(readAudit(must(folder_.readerAccess(LiveProcesses::passphrase)), reading,
                   [&](const AuditLine& line) { kept.insert(line.text); }, {}));
    std::vector<std::string> missing = reading.findings;
    for (const auto& [text, when] : notes_) {
        if (!kept.contains(text)) {
            missing.push_back(text);
        }
    }
    return missing;
}

} // namespace centipede::test
