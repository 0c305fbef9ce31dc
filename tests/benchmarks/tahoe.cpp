#include "tests/benchmarks/tahoe.hpp"

#include "core/base/text.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/videos.hpp"

#include <csignal>

namespace centipede::test {
namespace {

QStringList onLoopback() {
    const QString port = QString::number(freePort());
    return {"--port=tcp:" + port + ":interface=127.0.0.1", "--location=tcp:127.0.0.1:" + port};
}

Outcome curl(const QStringList& arguments) {
    return runProgram(
        "curl", QStringList{"--silent", "--show-error", "--fail", "--noproxy", "*"} + arguments,
        30min);
}

} // namespace

TahoeGrid::TahoeGrid() {
    create("introducer", QStringList{"create-introducer"} + onLoopback());
    const Path furl = at("introducer/private/introducer.furl").toStdString();
    await([&] { return !readFile(furl, kibibyte).value_or("").empty(); }, "Tahoe's introducer");
    const QString introducer =
        "--introducer=" + QString::fromStdString(must(readFile(furl, kibibyte))).trimmed();
    for (int node = 0; node < storageNodes; ++node) {
        create(storageNode(node),
               QStringList{"create-node", introducer, "--webport=none"} + onLoopback());
    }
    const QString port = QString::number(freePort());
    address_ = "http://127.0.0.1:" + port;
    create("client", {"create-client", introducer, "--webport=tcp:" + port + ":interface=127.0.0.1",
                      "--shares-needed=8", "--shares-happy=12", "--shares-total=12"});
    awaitStorageNodes(storageNodes);
}

void TahoeGrid::create(const QString& name, const QStringList& arguments) {
    const Outcome created = runProgram("tahoe", arguments + QStringList{at(name)});
    require(created.status == 0, "tahoe said: " + created.errors.toStdString());
    launch(name, "tahoe", {"run", at(name)});
}

void TahoeGrid::awaitStorageNodes(int count) const {
    await(
        [&] {
            return curl({address_ + "/?t=json"}).output.count(R"(_status": "connected")") == count;
        },
        countOf(static_cast<std::size_t>(count), "Tahoe storage node"));
}

QString TahoeGrid::put(const Path& file) const {
    const Outcome stored = curl({"--upload-file", file.c_str(), address_ + "/uri"});
    require(stored.output.startsWith("URI:CHK:") && stored.output.contains(":8:12:"),
            "Tahoe did not store the file: " + stored.errors.toStdString());
    return stored.output;
}

void TahoeGrid::get(const QString& cap, const Path& file) const {
    const Outcome read = curl({"--output", file.c_str(), address_ + "/uri/" + cap});
    require(read.status == 0, "Tahoe did not give the file: " + read.errors.toStdString());
}

void TahoeGrid::pausedFor(const std::function<void()>& work) const {
    signalAll(SIGSTOP);
    work();
    signalAll(SIGCONT);
}

void TahoeGrid::lose(int count) {
    for (int node = 0; node < count; ++node) {
        kill(storageNode(node));
    }
    awaitStorageNodes(storageNodes - count);
}

} // namespace centipede::test
