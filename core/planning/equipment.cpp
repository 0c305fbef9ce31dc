#include "core/planning/equipment.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr double usualStorageBytes = 128e9;
constexpr double usualBitsPerSecond = 2e6;
constexpr double usualLinkBitsPerSecond = 100e6;

/// The wrapped key, the tracks' description and a dozen frames' times.
constexpr double sealingBytes = 450;

double headerBytes(Code code) {
    return 270 + 32 * static_cast<double>(code.signedShards());
}

Stated fillIn(const Fleet& fleet, std::optional<double> Camera::* figure,
              std::optional<double> assumed, double usual) {
    std::vector<double> known;
    for (const Camera& camera : fleet) {
        if (camera.*figure && !camera.storageOnly) {
            known.push_back(*(camera.*figure));
        }
    }
    std::ranges::sort(known);
    Stated stated{.assumed = assumed.value_or(known.empty() ? usual : known[known.size() / 2])};
    for (const Camera& camera : fleet) {
        const bool silent = camera.storageOnly && figure == &Camera::bitsPerSecond;
        stated.values.push_back(silent ? 0 : (camera.*figure).value_or(stated.assumed));
        stated.assumedFor += silent || camera.*figure ? 0U : 1U;
    }
    return stated;
}

} // namespace

Equipment equipmentOf(const Fleet& fleet, const Assumptions& assumed) {
    return {.storageBytes =
                fillIn(fleet, &Camera::storageBytes, assumed.storageBytes, usualStorageBytes),
            .bitsPerSecond =
                fillIn(fleet, &Camera::bitsPerSecond, assumed.bitsPerSecond, usualBitsPerSecond),
            .linkBitsPerSecond = fillIn(fleet, &Camera::linkBitsPerSecond,
                                        assumed.linkBitsPerSecond, usualLinkBitsPerSecond)};
}

double shardBytes(double bitsPerSecond, Code code) {
    const double body = bitsPerSecond / 8 * plannedPartSeconds + sealingBytes;
    return code.n == 0 ? 0 : body / static_cast<double>(code.k) + headerBytes(code);
}

double spooledBytes(double bitsPerSecond, Code code) {
    const double body = bitsPerSecond / 8 * plannedPartSeconds + sealingBytes;
    return code.n == 0 ? 0 : body + headerBytes(code);
}

} // namespace centipede
