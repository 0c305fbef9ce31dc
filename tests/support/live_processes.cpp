#include "tests/support/live_processes.hpp"

namespace centipede::test {

LiveProcesses::LiveProcesses(bool serving) {
    must(replaceFile(at("passphrase").toStdString(), std::string(passphrase) + '\n'));
    if (serving) {
        const Answer created =
            run({"site", "create", "--name", "Harbour", "--address",
                 QString("127.0.0.1:%1").arg(freePort()), "--passphrase-file", at("passphrase")});
        must(created.status == 0 ? Status() : fail(Fault::Io, "{}", created.errors));
        serve();
    }
}

Answer LiveProcesses::run(const QStringList& words) const {
    return command(words + QStringList{"--site", at("site")});
}

QJsonValue LiveProcesses::camera(const QString& id) const {
    for (const QJsonValue each : run({"site", "status"}).json["cameras"].toArray()) {
        if (each["id"] == id) {
            return each;
        }
    }
    return {};
}

QStringList LiveProcesses::holdersOf(const QString& id) const {
    return camera(id)["holders"].toVariant().toStringList();
}

QString LiveProcesses::alertFor(const QString& kind, const QString& id) const {
    for (const QJsonValue each : run({"site", "status"}).json["alerts"].toArray()) {
        if (each["kind"] == kind && each["state"] == "raised" &&
            each["cameras"].toArray().contains(id)) {
            return each["text"].toString();
        }
    }
    return {};
}

Answer LiveProcesses::retrieve(const QString& id, const QStringList& more) const {
    return run(QStringList{"retrieve", "--camera", id, "-o", at(id + ".mp4"), "--passphrase-file",
                           at("passphrase")} +
               more);
}

void LiveProcesses::serve() {
    launch("site", CENTIPEDE_PROGRAM, {"site", "serve", "--site", at("site")});
    const bool up = QTest::qWaitFor(
        [this] { return run({"site", "status"}).json["name"].isString(); }, patience);
    must(up ? Status() : fail(Fault::Io, "the coordinator did not start: {}", logOf("site")));
}

void LiveProcesses::add(const QString& id, const QStringList& streams) {
    const double angle = 2.4 * ++added_;
    const double reach = 0.004 * std::sqrt(added_);
    const QString position = QString("%1,%2")
                                 .arg(48 + reach * std::sin(angle), 0, 'f', 6)
                                 .arg(11 + 1.5 * reach * std::cos(angle), 0, 'f', 6);
    const Answer invited =
        run({"camera", "add", id, "--at", position, "--streams", QString::number(streams.size())});
    const Outcome joined = join(id, invited.json["token"].toString(), streams);
    must(joined.status == 0 ? Status()
                            : fail(Fault::Io, "{}{}", invited.errors, joined.errors.toStdString()));
}

Outcome LiveProcesses::join(const QString& id, const QString& token,
                            const QStringList& streams) const {
    QProcess process;
    process.start(CENTIPEDE_NODE_PROGRAM, {"join", token, "--dir", at(id), "--listen",
                                           QString("127.0.0.1:%1").arg(freePort())});
    process.write(streams.join('\n').toUtf8());
    process.closeWriteChannel();
    process.waitForFinished(static_cast<int>(patience.count()));
    return {.status = process.exitCode(),
            .output = process.readAllStandardOutput(),
            .errors = process.readAllStandardError()};
}

void LiveProcesses::offerReplica(const QString& id) const {
    const Path file = at(id + "/node.toml").toStdString();
    must(replaceFile(file, fmt::format("replica_ports = [{}, {}]\n{}", freePort(), freePort(),
                                       must(readFile(file, mebibyte)))));
}

void LiveProcesses::start(const QString& id) {
    launch(id, CENTIPEDE_NODE_PROGRAM, {"run", "--dir", at(id)});
}

void LiveProcesses::destroy(const QString& id) {
    kill(id);
    std::filesystem::remove_all(at(id).toStdString());
}

} // namespace centipede::test
