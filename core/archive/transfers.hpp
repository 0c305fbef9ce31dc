// The greedy scheduler of "Uploading and Replicating Internet of Things Data": every link is kept
// busy, with whichever of its possible transfers an ordering puts first. Plain values.
#pragma once

#include "core/base/result.hpp"

#include <array>
#include <limits>
#include <optional>
#include <vector>

namespace centipede {

/// The values are the paper's numbers.
enum class Ordering : std::uint8_t {
    Earliest = 1,
    NarrowestLink,
    WidestLink,
    TightestArchive,
    LoosestArchive,
    SmallestItem,
    LargestItem,
    ShortestTransfer,
    LongestTransfer,
    SmallestProduct,
    LargestProduct,
};

inline constexpr std::size_t orderingCount = 11;

inline Ordering orderingAt(std::size_t index) {
    return static_cast<Ordering>(index + 1);
}

std::string_view nameOf(Ordering ordering);
/// As a message numbers it: "auto" unless it is one of the paper's.
std::string_view nameOfOrdering(std::uint32_t number);
/// Its name or its number. Nothing for "auto".
Result<std::optional<Ordering>> parseOrdering(std::string_view text);

struct TransferProblem {
    static constexpr double unlimited = std::numeric_limits<double>::infinity();

    /// A gateway or an archive.
    struct Place {
        double freeBytes = unlimited;
        double readBytesPerSecond = unlimited;
        double writeBytesPerSecond = unlimited;
    };

    /// It carries one item at a time, one way, to an archive.
    struct Link {
        std::size_t from = 0;
        std::size_t to = 0;
        double bitsPerSecond = 1;
    };

    struct Item {
        double bytes = 0;
        /// How many more copies are to be started.
        std::size_t copies = 0;
        /// The places that can send it now. Each does so once at most.
        std::vector<std::size_t> sources;
        /// The links that carry it already, each with the seconds that are left.
        std::vector<std::pair<std::size_t, double>> underWay;
    };

    std::vector<Place> places;
    std::vector<Link> links;
    /// In the order of their arrival.
    std::vector<Item> items;

    [[nodiscard]] double secondsFor(double bytes, const Link& link) const;
};

struct TransferSchedule {
    struct Transfer {
        std::size_t item = 0;
        std::size_t link = 0;
        double start = 0;
        double end = 0;
        bool underWay = false;
    };

    /// By their start.
    std::vector<Transfer> transfers;
    double finish = 0;
    /// Copies for which there was no room, or no way.
    std::size_t unplaced = 0;

    [[nodiscard]] std::pair<std::size_t, double> rank() const { return {unplaced, finish}; }
};

TransferSchedule scheduleTransfers(const TransferProblem& problem, Ordering ordering);

/// No schedule that places every copy finishes sooner. Each item must have one source, which is a
/// gateway, and none may be under way.
double soonestFinish(const TransferProblem& problem);

} // namespace centipede
