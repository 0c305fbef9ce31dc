#include "tests/support/fake_ensemble.hpp"

#include "core/net/channel.hpp"

namespace centipede::test {

class FakeEnsemble::Client final : public Ensemble {
public:
    Client(FakeEnsemble& etcd, const Line& line) : etcd_(etcd), line_(line) {}

    Result<Entries> read(const std::string& prefix, const std::string& first) override {
        CENTIPEDE_CHECK(reach());
        Entries found;
        for (auto at = etcd_.entries.lower_bound(std::max(prefix, first));
             at != etcd_.entries.end() && at->first.starts_with(prefix); ++at) {
            found.insert(*at);
        }
        return found;
    }

    Result<bool> write(const std::vector<Condition>& conditions,
                       const std::vector<Write>& writes) override {
        CENTIPEDE_CHECK(reach());
        if (!etcd_.random_.chance(line_.flakiness)) {
            return etcd_.apply(conditions, writes);
        }
        const auto late = etcd_.lifetime_.guard(
            [&etcd = etcd_, conditions, writes] { std::ignore = etcd.apply(conditions, writes); });
        etcd_.strand_.postAfter(fromSeconds(etcd_.random_.between(0, 6)), late);
        // The real client tries other members before it gives up.
        const std::size_t arrivals = etcd_.random_.below(3);
        Result<bool> answer = fail(Fault::Unavailable, "it timed out");
        for (std::size_t arrival = 0; arrival < arrivals; ++arrival) {
            answer = etcd_.apply(conditions, writes);
        }
        return answer;
    }

    Result<Lease> grant(std::chrono::seconds life) override {
        CENTIPEDE_CHECK(reach());
        etcd_.leases_[++etcd_.last_] = {etcd_.strand_.now(), life};
        return etcd_.last_;
    }

    Result<bool> renew(Lease lease) override {
        CENTIPEDE_CHECK(reach());
        if (etcd_.leases_.contains(lease)) {
            etcd_.leases_[lease].first = etcd_.strand_.now();
        }
        return etcd_.leases_.contains(lease);
    }

    Status revoke(Lease lease) override {
        return reach().transform([&] { etcd_.endLease(lease); });
    }

    Result<std::vector<Member>> members() override {
        return reach().transform([this] { return etcd_.members; });
    }

    Status addLearner(const Endpoint& peer) override {
        CENTIPEDE_CHECK(reach());
        if (std::ranges::any_of(etcd_.members, [&](const Member& each) {
                return each.learner || each.peer == peer;
            })) {
            return fail(Fault::Refused, "there is a learner, or that member, already");
        }
        etcd_.members.push_back({static_cast<MemberId>(++etcd_.last_), peer, true});
        return {};
    }

    Status promote(MemberId id) override {
        CENTIPEDE_CHECK(reach());
        for (Member& member : etcd_.members) {
            if (member.id == id) {
                member.learner = false;
                member.client = {member.peer.host,
                                 static_cast<std::uint16_t>(member.peer.port - 1)};
            }
        }
        return {};
    }

    Status remove(MemberId id) override {
        return reach().transform([&] {
            std::erase_if(etcd_.members, [id](const Member& each) { return each.id == id; });
        });
    }

    bool answers(const Endpoint& client) override {
        return reach() && std::ranges::any_of(etcd_.running(), [&](const auto& replica) {
                   return fromMessage(replica.client()) == client;
               });
    }

private:
    Status reach() { return line_.cut ? fail(Fault::Unavailable, "it is cut off") : etcd_.serve(); }

    FakeEnsemble& etcd_;
    const Line& line_;
};

FakeEnsemble::FakeEnsemble(Strand& strand, std::uint64_t seed, const proto::Replication& founders,
                           std::function<std::vector<proto::Duty>()> duties)
    : strand_(strand), random_(seed), name_(founders.ensemble()), duties_(std::move(duties)) {
    for (const proto::Replication::Replica& replica : founders.replicas()) {
        members.push_back({static_cast<Ensemble::MemberId>(++last_), *fromMessage(replica.peer()),
                           false, fromMessage(replica.client())});
    }
}

std::shared_ptr<Ensemble> FakeEnsemble::connect(const Line& line) {
    return std::make_shared<Client>(*this, line);
}

std::vector<proto::Replication::Replica> FakeEnsemble::running() const {
    std::vector<proto::Replication::Replica> replicas;
    for (const proto::Duty& duty : duties_()) {
        for (const proto::Replication::Replica& replica : duty.replicas()) {
            // etcd refuses a newcomer that does not name its members.
            const bool admitted = duty.founding() || admitted_.contains(duty.name()) ||
                                  std::cmp_equal(duty.replicas_size(), members.size());
            if (admitted && duty.ensemble() == name_ && replica.name() == duty.name() &&
                std::ranges::contains(members, fromMessage(replica.peer()),
                                      &Ensemble::Member::peer)) {
                replicas.push_back(replica);
                admitted_.insert(duty.name());
            }
        }
    }
    return replicas;
}

bool FakeEnsemble::hasMajority() const {
    const auto up = running();
    int margin = 0;
    for (const Ensemble::Member& member : members) {
        const bool runs = std::ranges::any_of(
            up, [&](const auto& each) { return fromMessage(each.peer()) == member.peer; });
        margin += member.learner ? 0 : runs ? 1 : -1;
    }
    return margin > 0;
}

Status FakeEnsemble::serve() {
    if (!hasMajority()) {
        return fail(Fault::Unavailable, "there is no majority");
    }
    for (const auto& [lease, life] : std::map(leases_)) {
        if (strand_.now() - life.first > life.second) {
            endLease(lease);
        }
    }
    return {};
}

void FakeEnsemble::endLease(Ensemble::Lease lease) {
    leases_.erase(lease);
    std::erase_if(leased_, [&](const auto& each) {
        return each.second == lease && entries.erase(each.first) > 0;
    });
}

Result<bool> FakeEnsemble::apply(const std::vector<Ensemble::Condition>& conditions,
                                 const std::vector<Ensemble::Write>& writes) {
    CENTIPEDE_CHECK(serve());
    for (const Ensemble::Condition& condition : conditions) {
        const Ensemble::Entry held =
            entries.contains(condition.key) ? entries[condition.key] : Ensemble::Entry();
        const bool isFence = condition.value || condition.created != 0;
        if ((condition.value ? held.value != *condition.value
                             : held.created != condition.created) &&
            !(conditionsIgnored && isFence)) {
            return false;
        }
    }
    if (std::ranges::any_of(writes, [this](const auto& each) {
            return each.lease != 0 && !leases_.contains(each.lease);
        })) {
        return fail(Fault::Refused, "there is no such lease");
    }
    ++last_;
    for (const Ensemble::Write& write : writes) {
        entries.try_emplace(write.key, "", last_).first->second.value = write.value;
        if (write.lease != 0) {
            leased_[write.key] = write.lease;
        }
    }
    return true;
}

} // namespace centipede::test
