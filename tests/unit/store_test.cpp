#include "core/simulation/memory_disk.hpp"
#include "core/store/shard_store.hpp"
#include "core/store/spool.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

namespace {

const LogOwner owner{.site = "site", .node = "holder"};
constexpr WallTime start = SealingCamera::start;
constexpr Allowance roomy{.quotaBytes = 100 * mebibyte};

struct Holder {
    Status put(SealingCamera& from, const Allowance& allowance = roomy, WallTime now = start) {
        shards.push_back(from.next().shard(1));
        return store.put(shards.back(), from.credentials.certificate, allowance, now);
    }

    void fill(SealingCamera& from, int count) {
        for (int i = 0; i < count; ++i) {
            must(put(from));
        }
    }

    void reopen() { store = must(ShardStore::open(disk, owner)); }

    HeldShards all(std::size_t like = 0) {
        const PartHeader& header = *shards[like].header;
        return store.fetch(header.camera, header.run, 0, shards.back().header->sequence, mebibyte);
    }

    std::string& log() { return disk.files.begin()->second->bytes; }

    MemoryDisk disk;
    ShardStore store = must(ShardStore::open(disk, owner));
    std::vector<Shard> shards;
};

std::vector<CameraId> holderIds() {
    return {CameraId("a"), CameraId("b"), CameraId("c"), CameraId("d"), CameraId("e")};
}

} // namespace

class StoreTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void syncedShardsSurviveAPowerCutInOneFile() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 20);
        must(holder.store.takeSyncJob()());
        holder.fill(camera, 5);
        holder.disk.cutPower();
        holder.reopen();
        QVERIFY(!holder.disk.files.contains("held-00000002.log"));
        const HeldShards held = holder.all();
        QCOMPARE(held.shards.size(), 20U);
        QCOMPARE(held.shards[19].data, holder.shards[19].data);
        QCOMPARE(holder.store.survey(CameraId("c0"), {}, 0).certificates.size(), 1U);
    }

    void damageAnywhereCostsOnlyTheRecordsThatItTouches() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 30);
        const std::string whole = holder.log();
        QVERIFY(holds([&](bool zeros, bool indexed) {
            const std::size_t at = anyOf(0, whole.size() - 1);
            const std::size_t length = std::min(anyOf(1, 3000), whole.size() - at);
            holder.disk.files.erase("index-00000001.idx");
            holder.log() = whole;
            if (indexed) {
                holder.reopen();
            }
            holder.log().replace(at, length, length, zeros ? '\0' : '\xa5');
            holder.reopen();
            const HeldShards held = holder.all();
            RC_ASSERT(held.shards.size() + held.damaged == 30U);
            RC_ASSERT(std::ranges::all_of(held.shards, &Shard::isIntact));
            for (const Shard& shard : holder.shards) {
                const std::size_t from = whole.find(shard.header.encoded()) - 32;
                const std::size_t to = whole.find(shard.data) + shard.data.size();
                const bool served = std::ranges::contains(held.shards, shard.data, &Shard::data);
                RC_ASSERT(served || (at < to && at + length > from));
            }
        }));
    }

    void aTornShardIsWrittenAgainWhenItIsResent() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 3);
        holder.log().resize(holder.log().size() - 10);
        holder.reopen();
        QCOMPARE(holder.all().shards.size(), 2U);
        must(holder.store.put(holder.shards[2], camera.credentials.certificate, roomy, start));
        holder.reopen();
        QCOMPARE(holder.all().shards.size(), 3U);
    }

    void aCameraCannotReplaceOrBuryWhatItSent() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 3);
        const std::size_t used = holder.disk.usedBytes();
        const auto put = [&](const PartHeader& fields) {
            Shard shard = holder.shards[1];
            shard.header = must(SignedHeader::sign(fields, camera.credentials.key));
            return holder.store.put(shard, camera.credentials.certificate, roomy, start);
        };
        PartHeader forged = *holder.shards[1].header;
        must(put(forged));
        forged.keyCommitment[0] ^= 1U;
        VERIFY_FAILS(put(forged), "a different part 1");
        forged.sequence = 1000;
        VERIFY_FAILS(put(forged), "out of time order");
        QCOMPARE(holder.disk.usedBytes(), used);
    }

    void aFloodStopsAtItsQuotaAndPushesOutNothingYoung() {
        const Allowance small{.quotaBytes = 20'000, .keepFor = 1h, .fileBytes = 5000};
        SealingCamera quiet("quiet");
        SealingCamera flood("flood");
        Holder holder;
        must(holder.put(quiet, small));
        Status last;
        for (int i = 0; i < 100 && last; ++i) {
            last = holder.put(flood, small, start + 59min);
        }
        VERIFY_FAILS(last, "has used its quota");
        QCOMPARE(holder.all().shards.size(), 1U);
        must(holder.put(quiet, small, start + 59min));

        must(holder.put(flood, small, start + 2h));
        QVERIFY(!holder.disk.files.contains("held-00000001.log"));
        QVERIFY(holder.store.survey(CameraId("flood"), {}, 0).keptSince == start + 59min);
    }

    void aFloodDatedInsideALockStopsAtTwoQuotas() {
        const Allowance small{.quotaBytes = 20'000, .keepFor = 1h, .fileBytes = 5000};
        SealingCamera flood("flood");
        Holder holder;
        holder.store.setLocks({{CameraId("flood"), {TimeRange()}}});
        Status last;
        for (int i = 0; i < 500 && last; ++i) {
            last = holder.put(flood, small, start + 2h);
        }
        VERIFY_FAILS(last, "has used its quota");
        const std::uint64_t held = holder.store.bytesByOwner().at(CameraId("flood"));
        QCOMPARE_GT(held, 30'000U);
        QCOMPARE_LE(held, 40'000U);
    }

    void aFullDiskDamagesNothingThatWasStored() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 4);
        holder.disk.capacity = holder.disk.usedBytes() + 100;
        for (int i = 0; i < 3; ++i) {
            VERIFY_FAILS(holder.put(camera), "no space left");
        }
        QCOMPARE(holder.disk.files.size(), 1U);
        holder.disk.capacity = mebibyte;
        holder.fill(camera, 2);
        holder.reopen();
        QCOMPARE(holder.all().shards.size(), 6U);
        QCOMPARE(holder.all().damaged, 0U);
    }

    void whatRecoveryCannotSyncIsNotVouchedFor() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 1);
        holder.disk.syncsFail = true;
        holder.reopen();
        VERIFY_FAILS(
            holder.store.put(holder.shards[0], camera.credentials.certificate, roomy, start),
            "the sync failed");
        QCOMPARE(holder.all().shards.size(), 1U);
    }

    void refusesAnotherNodesCard() {
        SealingCamera camera;
        Holder holder;
        holder.fill(camera, 1);
        VERIFY_FAILS(ShardStore::open(holder.disk, {"site", "other"}),
                     "belongs to node \"holder\"");
        VERIFY_FAILS(openFolderAsDisk(Scratch() / "unmounted"), "No such file");
    }

    void theSpoolKeepsAPartUntilItsLastHolderHasIt() {
        SealingCamera camera;
        MemoryDisk disk;
        Spool spool = must(Spool::open(disk, owner, mebibyte));
        const SealedPart part = camera.next();
        must(spool.add(part, holderIds()));
        must(spool.takeSyncJob()());
        disk.cutPower();
        spool = must(Spool::open(disk, owner, mebibyte));
        for (std::size_t index = 0; index < 5; ++index) {
            spool.tidy();
            QVERIFY(!disk.files.empty());
            const auto parcel = spool.next(holderIds()[index], 0);
            QCOMPARE(parcel->shard.data, part.shard(index).data);
            spool.acknowledge(holderIds()[index], parcel->ticket);
            QVERIFY(!spool.next(holderIds()[index], 0));
        }
        QCOMPARE(spool.waitingParts(), 0U);
        spool.tidy();
        QVERIFY(disk.files.empty());
    }

    void aFullSpoolGivesUpItsOldestAndSaysSo() {
        SealingCamera camera;
        MemoryDisk disk;
        Spool spool = must(Spool::open(disk, owner, 40'000));
        for (int i = 0; i < 100; ++i) {
            must(spool.add(camera.next(), holderIds()));
        }
        QCOMPARE_LT(disk.usedBytes(), 50'000U);
        QCOMPARE(spool.abandonedParts() + spool.waitingParts(), 100U);
        QCOMPARE(spool.next(CameraId("a"), 0)->shard.header->sequence, spool.abandonedParts());
    }
};

const Registration<StoreTest> storeTest("store");

} // namespace centipede::test

#include "store_test.moc"
