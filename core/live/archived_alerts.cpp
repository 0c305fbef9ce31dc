#include "core/live/archived_alerts.hpp"

#include "core/archive/item.hpp"
#include "core/archive/sealed_alerts.hpp"
#include "core/net/requester.hpp"
#include "core/reader/waiting.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr std::size_t mostAlertPages = 1000;

class AlertReader {
public:
    using OnDone = std::function<void(Result<std::vector<proto::Alert>>)>;

    AlertReader(Strand& strand, Transport& transport, const ReaderAccess& access, OnDone onDone)
        : access_(access), onDone_(std::move(onDone)), asking_(access.directory.size() + 1) {
        proto::Frame question;
        toMessage(Item{.series = {.kind = proto::Item::ALERTS}},
                  *question.mutable_borrow()->mutable_item());
        for (const auto& [id, address] : access.directory) {
            const std::size_t index = lines_.size();
            ask(lines_.emplace_back(strand, transport.dial(address, {Role::Node, id.text()}),
                                    [this, index](const Error&) { end(index); }),
                index, question, 0);
        }
        end(lines_.size());
    }

private:
    void ask(Requester& line, std::size_t index, proto::Frame question, std::size_t pages) {
        line.ask(question, [=, this, &line](const proto::Frame& answer) mutable {
            answered_ = true;
            for (const proto::SealedAlerts& sealed : answer.lent().alerts()) {
                take(sealed);
            }
            if (answer.lent().file().empty() || pages >= mostAlertPages) {
                end(index);
                return;
            }
            question.mutable_borrow()->set_file(answer.lent().file());
            question.mutable_borrow()->set_skip(answer.lent().skip());
            ask(line, index, question, pages + 1);
        });
    }

    void take(const proto::SealedAlerts& sealed) {
        if (!isSignedBy(sealed, access_.credentials.authority.publicKey())) {
            return;
        }
        const Result<proto::Overview> opened = openAlerts(sealed, access_.key);
        if (!opened) {
            onDone_(std::unexpected(opened.error()));
            return;
        }
        for (const proto::Alert& alert : opened->alerts()) {
            alerts_[{alert.raised(), alert.id()}] = alert;
        }
    }

    void end(std::size_t index) {
        if (ended_.insert(index).second && ended_.size() == asking_) {
            onDone_(answered_ ? Result<std::vector<proto::Alert>>(
                                    std::ranges::to<std::vector>(alerts_ | std::views::values))
                              : fail(Fault::Unavailable, "no archive answers"));
        }
    }

    const ReaderAccess& access_;
    OnDone onDone_;
    std::size_t asking_;
    std::set<std::size_t> ended_;
    bool answered_ = false;
    std::map<std::pair<std::int64_t, std::uint64_t>, proto::Alert> alerts_;
    std::deque<Requester> lines_;
};

} // namespace

Result<std::vector<proto::Alert>> readArchivedAlerts(const ReaderAccess& access,
                                                     const std::stop_token& stop) {
    return runToTheEnd<std::vector<proto::Alert>>(
        access.credentials, stop, [&](Strand& strand, Transport& transport, const auto& onDone) {
            return std::make_shared<AlertReader>(strand, transport, access, onDone);
        });
}

} // namespace centipede
