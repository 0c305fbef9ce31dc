// The coordinator's part in store-carry-forward. It tells nodes whom they may send through, and
// takes the word that relays bring of those who are cut off. It carries nothing itself.
#pragma once

#include "core/coordinator/roster.hpp"
#include "core/relay/bundle.hpp"

namespace centipede {

class Dock {
public:
    explicit Dock(Roster& roster) : roster_(roster) {}

    /// Every second.
    void review();
    /// For a node in good standing, on a site with live settings.
    proto::Exchange answer(const Certificate& relay, const proto::Exchange& question);

private:
    Result<proto::Receipt> take(const Certificate& relay, const proto::Bundle& bundle);
    /// Gives the reply.
    std::string note(std::size_t node, const proto::Tidings& tidings);

    void doubtOldWord();

    Roster& roster_;
    /// Every node that has sent word, while any is cut off: for how many reviews that has been in
    /// doubt.
    std::map<std::size_t, int> doubts_;
    std::optional<BundleChecker> checker_;
};

/// Its holders must be there already.
void addRelaying(const Roster& roster, std::size_t node, proto::Assignment& assignment);
/// The charter with that id among the carriers. A node that has another job is refused.
Result<proto::Charter> withCarrier(const Roster& roster, const std::string& id);
/// What the newest footage of these nodes would survive, if they can reach only each other.
double radiusAmong(const Roster& roster, const std::vector<std::size_t>& nodes);

} // namespace centipede
