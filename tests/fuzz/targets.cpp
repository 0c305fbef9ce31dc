#include "tests/fuzz/targets.hpp"

#include "core/node/coordinator_link.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "core/store/shard_store.hpp"
#include "core/store/spool.hpp"
#include "tests/support/live_simulation.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {
namespace {

/// In place of every frame of its kind, during a read and a round of the holders' comparing.
void answerWith(LiveSimulation& site, const proto::Frame& forged) {
    // So that two parties that answer each other at once still come to an end.
    int left = 200;
    site.network.tamper = [&](const Identity&, std::string& bytes) {
        proto::Frame frame;
        if (frame.ParseFromString(bytes) && frame.body_case() == forged.body_case() && left-- > 0) {
            bytes = forged.SerializeAsString();
        }
    };
    std::ignore = site.read(0);
    site.strand.runFor(1200ms);
    site.network.tamper = nullptr;
}

/// The first byte chooses who sends the frame to whom on a running site, or that it is an answer.
bool takeFrame(const std::string& input) {
    static std::unique_ptr<LiveSimulation> site;
    static std::size_t taken = 0;
    proto::Frame frame;
    if (input.empty() || !frame.ParseFromString(input.substr(1))) {
        return false;
    }
    if (taken++ % 500 == 0) {
        site.reset();
        site =
            std::make_unique<LiveSimulation>(LiveSimulation::Settings{.nodes = 4, .code = {3, 2}});
    }
    std::ignore = fromMessage(frame.assignment());
    const auto route = static_cast<unsigned char>(input.front());
    if ((route & 4U) != 0) {
        // The site would soon have much footage to read.
        taken = taken / 500 == (taken + 25) / 500 ? taken + 25 : 0;
        answerWith(*site, frame);
        return true;
    }
    const Certificate& sender = (route & 1U) == 0 ? site->devices[0].credentials.certificate
                                                  : site->access.credentials.certificate;
    const bool toHolder = (route & 2U) != 0;
    const auto transport = site->network.join(sender);
    Channel channel(
        site->strand,
        transport->dial(toHolder ? site->devices[1].settings.listenOn : site->access.coordinator,
                        toHolder ? Identity{Role::Node, "c1"} : coordinatorIdentity()),
        {.onMessage = [](const proto::Frame&) {}, .onClosed = [](const Error&) {}});
    channel.send(frame);
    site->strand.runFor(20ms);
    return true;
}

std::vector<std::string> framesOfARunningSite() {
    LiveSimulation site({.nodes = 4, .code = {3, 2}});
    std::map<int, std::string> byKind;
    site.network.tamper = [&](const Identity&, const std::string& bytes) {
        proto::Frame frame;
        frame.ParseFromString(bytes);
        byKind[frame.body_case()] = bytes;
    };
    site.strand.runFor(8s);
    must(site.read(0));
    site.overview();
    std::vector<std::string> seeds;
    for (const auto& [kind, bytes] : byKind) {
        for (const char route : {'0', '1', '2', '3', '4'}) {
            seeds.push_back(route + bytes);
        }
    }
    return seeds;
}

/// Each line's worth is framed as a record, since no mutation would get past the checksums. The raw
/// bytes are a file too.
bool takeLog(const std::string& input) {
    const LogOwner owner{"site", "node"};
    MemoryDisk disk;
    for (const char* prefix : {"held", "spool"}) {
        RecordLog log(disk, prefix, owner);
        must(log.prepare(mebibyte));
        for (std::string_view rest = input; rest.size() > 2;) {
            const std::size_t keySize = std::min<std::size_t>(
                rest.size() - 2, 4U * asBytes(rest)[0] + asBytes(rest)[1] % 4U);
            const std::string_view body = rest.substr(2 + keySize, asBytes(rest)[1]);
            std::ignore = log.append(rest.substr(2, keySize), asBytes(body));
            rest.remove_prefix(2 + keySize + body.size());
        }
        must(disk.replace(fmt::format("{}-00000002.log", prefix), input));
    }
    // As the head and the page of an index that passes its checksums.
    const std::string_view whole = input;
    Bytes index = frameRecord(0, RecordLog(disk, "held", owner).label(), asBytes(whole));
    const Bytes page = frameRecord(index.size(), {}, asBytes(whole.substr(whole.size() / 2)));
    must(disk.replace("index-00000003.idx", toString(index) + toString(page)));
    must(disk.replace("held-00000003.log", ""));
    if (auto spool = Spool::open(disk, owner, mebibyte)) {
        for (const CameraId& holder : spool->awaitedHolders()) {
            spool->next(holder, 0);
        }
    }
    auto store = ShardStore::open(disk, owner);
    for (const auto& [camera, bytes] :
         store ? store->bytesByOwner() : std::map<CameraId, std::uint64_t>()) {
        store->survey(camera, {}, 0);
        for (const HeldStretch& held : store->list(camera, {})) {
            store->fetch(camera, held.run, held.first, held.last, mebibyte);
        }
        store->scrub(mebibyte);
    }
    const bool understood = store && store->heldBytes() > 0;
    return (!store || store->expire(latestTime, 1s)) && understood;
}

std::vector<std::string> aHoldersLog() {
    SealingCamera camera;
    MemoryDisk disk;
    ShardStore store = must(ShardStore::open(disk, {"site", "node"}));
    RecordLog log(disk, "held", {"site", "node"});
    for (int part = 0; part < 2; ++part) {
        must(store.put(camera.next().shard(0), camera.credentials.certificate,
                       {.quotaBytes = mebibyte}, SealingCamera::start));
    }
    std::string records;
    must(log.recover([&](std::string_view key, LogPlace, std::size_t) {
        records += {static_cast<char>(key.size() / 4), static_cast<char>(key.size() % 4)};
        records += std::string(key) + std::string(key.size() % 4, 'x');
    }));
    return {disk.files.begin()->second->bytes, records};
}

/// As a shard, and as what a part decrypts to, which a stolen camera may fill with anything.
bool takePart(const std::string& input) {
    static SealingCamera camera;
    static const SealedPart sealed = camera.next();
    if (proto::Content content;
        content.ParseFromString(input) && takeFromMessage(content, *sealed.header)) {
        return true;
    }
    proto::Shard message;
    auto shard =
        message.ParseFromString(input) ? takeFromMessage(message) : fail(Fault::Corrupt, "no");
    if (!shard) {
        return false;
    }
    // The thief can sign, so the hash is made to match.
    PartHeader header = *shard->header;
    header.shardHashes.at(shard->index) = sha256({asBytes(shard->data)});
    shard->header = SignedHeader::sign(header, camera.credentials.key).value_or(shard->header);
    return shard->isIntact() &&
           Opener(camera.reader).open({&*shard, 1}).error_or(Error()).fault != Fault::Corrupt;
}

std::vector<std::string> aShardAndAContent() {
    proto::Shard shard;
    toMessage(SealingCamera().next({1, 1}).shard(0), shard);
    proto::Content content;
    toMessage(madeUpPart(0, SealingCamera::start), content);
    return {shard.SerializeAsString(), content.SerializeAsString()};
}

} // namespace

const std::map<std::string, FuzzTarget>& fuzzTargets() {
    static const std::map<std::string, FuzzTarget> targets{
        {"wire", {takeFrame, framesOfARunningSite}},
        {"log", {takeLog, aHoldersLog}},
        {"part", {takePart, aShardAndAContent}}};
    return targets;
}

} // namespace centipede::test
