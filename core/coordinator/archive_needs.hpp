// What the archives lack: the time that the site's policy wants there, or that one of them has,
// and that too few of them cover. The catalog keeps none of this.
#pragma once

#include "core/archive/item.hpp"
#include "core/coordinator/roster.hpp"

namespace centipede {

struct ArchiveNeed {
    Item item;
    /// A guess, from the camera's bitrate.
    double bytes = 0;
    bool locked = false;
};

struct ArchiveStanding {
    /// What each archive that is believed has.
    std::map<std::size_t, const Shelf*> shelves;
    /// Those of them whose copies count, and how many of each item there should be.
    std::set<std::size_t> counted;
    std::size_t copies = 0;
    /// It is on its way, or has lately failed, and is left out.
    Shelf spokenFor;
    WallTime lastAlert;
    /// By camera that has a backlog: all before this is on its holders. A backlog is sent newest
    /// first.
    std::map<std::size_t, WallTime> settled;

    [[nodiscard]] std::vector<std::size_t> holdersOf(const Item& item) const;
};

struct ArchiveNeeds {
    /// The oldest that are to leave the site, and to be copied, each up to a limit. While locked
    /// footage has yet to leave the site, nothing else does.
    std::vector<ArchiveNeed> queue;
    /// Of all that has yet to leave it.
    double waitingBytes = 0;
};

inline constexpr std::size_t mostQueuedOfAKind = 250;

ArchiveNeeds findArchiveNeeds(const Roster& roster, const ArchiveStanding& standing);

} // namespace centipede
