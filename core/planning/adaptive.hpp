// A code for each camera, by Algorithm 1 of DistressNet-NG. docs/codes.md has the method.
#pragma once

#include "core/planning/equipment.hpp"

#include <span>

namespace centipede {

inline constexpr std::size_t mostReserve = 8;

/// What one device offers a file.
struct Offer {
    double freeBytes = 0;
    double batterySeconds = 0;
};

struct Wish {
    double bytes = 0;
    /// How long it should stay available on batteries alone.
    double lifetimeSeconds = 0;
    /// Of availability against storage, from 0 to 1.
    double weight = 0;
};

/// The paper's C.
double costOf(Code code, double weight);
/// The paper's A: the chance that k of the n are up, when each is with that chance.
double availabilityOf(Code code, double chanceUp);

/// The devices that a code is chosen for, sorted once for many choices. A plain value.
class Offers {
public:
    /// `surest` is the chance that a device with battery enough is up. The paper's is 1.
    explicit Offers(std::span<const Offer> offers, double surest = 1);

    /// The cheapest code that the devices can take, and of equals the most available. `without` is
    /// one of them that may not be used.
    [[nodiscard]] std::optional<Code> choose(const Wish& wish, std::size_t mostShards,
                                             std::size_t leastSpare = 0,
                                             const std::optional<Offer>& without = {}) const;

private:
    [[nodiscard]] double meanChanceUp(double lifetimeSeconds) const;

    double surest_;
    /// Largest first.
    std::vector<double> bytes_;
    std::vector<double> seconds_;
    /// Entry i is the sum of `seconds_` from i on.
    std::vector<double> secondsFrom_;
};

/// What a priority asks for, of footage at that rate.
Wish wishOf(Priority priority, double bitsPerSecond);

/// What each node has for one camera. One that does not hold offers nothing.
std::vector<Offer> offersOf(const Fleet& fleet, const Equipment& equipment, Code usual);

/// For each camera, with as many holders as the usual code at most, and as many to spare at least.
/// Where the batteries or the room rule out every such code, they are not insisted on.
std::vector<Code> adaptCodes(const Fleet& fleet, const Equipment& equipment, Code usual);

/// The least that each camera's holders must offer. It is what the camera wishes for, as far as the
/// slots of such nodes go round, the higher priorities first.
std::vector<Offer> demandsOf(const Fleet& fleet, const Equipment& equipment,
                             std::span<const Offer> offers, std::span<const Code> codes,
                             std::span<const std::size_t> slots);

/// How many shards footage that was recorded with one code should have, to be as redundant as
/// another, and as far as its reserve goes.
std::size_t shardsWanted(Code recorded, Code present);

} // namespace centipede
