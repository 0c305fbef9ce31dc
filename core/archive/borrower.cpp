// The delivery of an item from another archive.

#include "core/archive/delivery.hpp"

#include "core/archive/sealed_alerts.hpp"
#include "core/part/messages.hpp"
#include "core/reader/verifier.hpp"

#include <set>

namespace centipede {
namespace {

class Borrower final : public Delivery {
public:
    Borrower(Surroundings around, const proto::Order& order)
        : around_(std::move(around)),
          verifier_(CameraId(order.item().camera()), around_.authority),
          timer_(around_.strand),
          line_(around_.lines.take(
              CameraId(order.lender().id()),
              fromMessage(order.lender().address()).value_or(Endpoint()),
              [this] { finish(fail(Fault::Unavailable, "the other archive did not give it")); })) {
        *question_.mutable_borrow()->mutable_item() = order.item();
        ask();
    }

private:
    void ask() {
        line_->requester->ask(question_, [this](const proto::Frame& answer) {
            bytes_ += answer.ByteSizeLong();
            const proto::Lent& lent = answer.lent();
            const Status taken = take(lent);
            if (!taken || lent.file().empty()) {
                finish(taken);
                return;
            }
            question_.mutable_borrow()->set_file(lent.file());
            question_.mutable_borrow()->set_skip(lent.skip());
            ask();
        });
    }

    Status take(const proto::Lent& lent) {
        const std::size_t before = had_.size();
        for (const std::string& certificate : lent.certificates()) {
            verifier_.offerCertificate(certificate);
        }
        for (const proto::Lent::Part& part : lent.parts()) {
            const auto header = fromMessage(part.header());
            if (!header || !verifier_.accepts(*header) || !splitIntoShards(*header, part.body())) {
                return fail(Fault::Corrupt, "the other archive gave a forged part");
            }
            if (had_.insert(header->hash()).second) {
                CENTIPEDE_CHECK(around_.writer.add(*header, asBytes(part.body()),
                                                   verifier_.certificateOf(*header).toDer()));
            }
        }
        for (const proto::SealedAlerts& alerts : lent.alerts()) {
            if (!isSignedBy(alerts, around_.authority.publicKey())) {
                return fail(Fault::Corrupt, "the other archive gave forged alerts");
            }
            CENTIPEDE_CHECK(had_.insert(sha256({asBytes(alerts.signature())})).second
                                ? around_.writer.add(alerts)
                                : Status());
        }
        idleAnswers_ += had_.size() == before ? 1U : 0U;
        return idleAnswers_ > mostIdleAnswers
                   ? fail(Fault::Corrupt, "the other archive's answers make no progress")
                   : Status();
    }

    void finish(const Status& outcome) {
        timer_.start({}, [this, outcome] {
            if (outcome) {
                around_.lines.giveBack(std::move(line_));
            }
            std::function(around_.onDone)(outcome, bytes_);
        });
    }

    static constexpr std::size_t mostIdleAnswers = 1000;

    Surroundings around_;
    Verifier verifier_;
    proto::Frame question_;
    std::set<Hash> had_;
    std::size_t idleAnswers_ = 0;
    std::uint64_t bytes_ = 0;
    Timer timer_;
    std::unique_ptr<LinePool::Line> line_;
};

} // namespace

std::unique_ptr<Delivery> borrowItem(Delivery::Surroundings around, const proto::Order& order) {
    return std::make_unique<Borrower>(std::move(around), order);
}

} // namespace centipede
