#include "core/analysis/rehearsal.hpp"

#include "core/base/parallel.hpp"
#include "core/part/sealing.hpp"

#include <mutex>

namespace centipede {
namespace {

Part testPart(std::size_t camera) {
    Bytes frame(2 * kibibyte);
    SeededRandom(camera).fill(frame);
    const WallTime now = systemTime();
    return {.tracks = {{.codec = "h264"}},
            .packets = {{.ticks = 1, .captured = now, .key = true, .data = toString(frame)}},
            .time = {now, now + 500ms}};
}

} // namespace

Result<DrillOutcome> rehearse(const Fleet& fleet, const Schedule& schedule,
                              std::vector<bool> destroyed, const Progress& progress) {
    CENTIPEDE_TRY(const SigningKey signer, SigningKey::generate(secureRandom()));
    CENTIPEDE_TRY(const ReadingKey reader, ReadingKey::generate(secureRandom()));
    DrillOutcome outcome{.destroyed = std::move(destroyed),
                         .lost = std::vector<bool>(fleet.size())};
    std::vector<std::size_t> touched;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        const Placement& placement = schedule[camera];
        if (!placement.holders.empty() &&
            (outcome.destroyed[camera] ||
             survivingHolders(placement, outcome.destroyed) < placement.code.n)) {
            touched.push_back(camera);
        }
    }
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(runInParallel(touched.size(), [&](std::size_t index) -> Status {
        const std::size_t camera = touched[index];
        const Placement& placement = schedule[camera];
        const Part part = testPart(camera);
        Sealer sealer(fleet[camera].id, signer, Cipher::Aes256Gcm, secureRandom());
        CENTIPEDE_TRY(const SealedPart sealed,
                      sealer.seal(part, placement.code, {reader.publicKey()}));
        std::vector<Shard> survivors;
        for (std::size_t shard = 0; shard < placement.code.n; ++shard) {
            if (!outcome.destroyed[placement.holders[shard]]) {
                survivors.push_back(sealed.shard(shard));
            }
        }
        const Result<Part> opened = Opener(reader).open(survivors);
        const std::scoped_lock lock(mutex);
        outcome.lost[camera] = !opened || opened->packets != part.packets;
        return progress.step("Rebuilding from the survivors", ++done, touched.size());
    }));
    return outcome;
}

} // namespace centipede
