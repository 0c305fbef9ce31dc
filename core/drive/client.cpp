#include "core/drive/client.hpp"

#include "core/crypto/primitives.hpp"
#include "core/net/runtime.hpp"
#include "core/node/leader_search.hpp"

namespace centipede::drive {
namespace {

constexpr Duration busyPatience = 90s;
constexpr Duration betweenAskings = 100ms;
/// For the nodes that are slow to take a change. The coordinator brings it to them later.
constexpr Duration settlingGrace = 4500ms;

} // namespace

Result<std::unique_ptr<Client>> Client::open(Persona persona) {
    auto runtime = std::make_unique<Runtime>(1);
    CENTIPEDE_TRY(Member joined, runtime->join(persona.credentials));
    auto member = std::make_unique<Member>(std::move(joined));
    auto client = std::make_unique<Client>(std::move(persona), *member->strand, *member->transport,
                                           secureRandom(), nullptr);
    client->runtime_ = std::move(runtime);
    client->member_ = std::move(member);
    return client;
}

Client::Client(Persona persona, Strand& strand, Transport& transport, Random& random, Pump pump)
    : persona_(std::move(persona)),
      strand_(strand),
      transport_(transport),
      random_(random),
      pump_(std::move(pump)) {}

Client::~Client() {
    if (runtime_) {
        runOn(strand_, [this] {
            lines_.reset();
            coordinator_.reset();
        });
    }
}

void Client::begin(std::stop_token stop) {
    stop_ = std::move(stop);
    unreachable_.clear();
}

void Client::handBack(Task task) {
    const std::scoped_lock lock(mutex_);
    inbox_.push_back(std::move(task));
    handed_.notify_one();
}

Result<bool> Client::wait(const std::function<bool()>& done, Duration limit) {
    const SteadyTime deadline = strand_.now() + limit;
    const auto hasMail = [this] { return !inbox_.empty(); };
    while (!stop_.stop_requested()) {
        std::unique_lock lock(mutex_);
        std::vector<Task> tasks = std::exchange(inbox_, {});
        lock.unlock();
        for (Task& task : tasks) {
            task();
        }
        if (const bool met = done(); met || strand_.now() >= deadline) {
            return met;
        }
        if (pump_) {
            pump_(hasMail, deadline - strand_.now());
        } else {
            lock.lock();
            handed_.wait_for(lock, stop_, deadline - strand_.now(), hasMail);
        }
    }
    return fail(Fault::Cancelled, "cancelled");
}

Result<proto::DriveReply> Client::askOnce(const proto::Frame& frame) {
    const auto answer = std::make_shared<std::optional<Result<proto::Frame>>>();
    strand_.post(lifetime_.guard([this, frame, answer] {
        awaited_.emplace_back([this, answer](Result<proto::Frame> got) {
            handBack([answer, got = std::move(got)]() mutable { *answer = std::move(got); });
        });
        if (!coordinator_) {
            coordinator_ = std::make_unique<Requester>(
                strand_,
                dialCoordinator(strand_, transport_, persona_.coordinator, persona_.standbys),
                [this](const Error& why) {
                    for (const auto& each : std::exchange(awaited_, {})) {
                        each(std::unexpected(why));
                    }
                    coordinator_.reset();
                });
        }
        coordinator_->ask(frame, [this](proto::Frame& got) {
            awaited_.front()(std::move(got));
            awaited_.pop_front();
        });
    }));
    CENTIPEDE_CHECK(wait([&] { return answer->has_value(); }, 1h));
    const Result<proto::Frame> got = std::move(*answer).value_or(fail(Fault::Io, "it is silent"));
    if (!got && got.error().fault != Fault::Refused) {
        return fail(Fault::Unavailable, "could not reach the coordinator at {}: {}",
                    printable(formatEndpoint(persona_.coordinator)), got.error().message);
    }
    bytesMoved_ += frame.drive().size() + (got ? got->drive().size() : 0);
    return got.and_then(replyIn<proto::DriveReply>);
}

Result<proto::DriveReply> Client::ask(proto::DriveRequest request) {
    if (persona_.key) {
        request.set_reading_key(toString(persona_.key->publicKey()));
    }
    proto::Frame frame;
    frame.set_drive(request.SerializeAsString());
    for (const SteadyTime deadline = strand_.now() + busyPatience; strand_.now() < deadline;) {
        CENTIPEDE_TRY(proto::DriveReply reply, askOnce(frame));
        if (!reply.busy()) {
            return reply;
        }
        CENTIPEDE_CHECK(wait([] { return false; }, betweenAskings));
    }
    return fail(Fault::Unavailable, "the coordinator is still gathering what the nodes know");
}

Result<proto::DriveReply> Client::change(proto::DriveRequest request) {
    CENTIPEDE_TRY(proto::DriveReply reply, ask(std::move(request)));
    std::vector<Pending> calls;
    for (const proto::Consignee& drawer : reply.drawers()) {
        proto::NodeRequest settle;
        settle.set_settle(true);
        *settle.mutable_dockets() = drawer.dockets();
        for (const proto::Peer& node : drawer.nodes()) {
            calls.push_back(call(node, settle));
        }
    }
    // It is done, whether or not they hear of it now.
    std::ignore = gather(calls, calls.size() / 2, settlingGrace);
    return reply;
}

Pending Client::call(const proto::Peer& node, const proto::NodeRequest& request) {
    auto call = std::make_shared<Call>(node.id());
    const std::optional<Endpoint> address = fromMessage(node.address());
    if (unreachable_.contains(node.id())) {
        call->reply = std::unexpected(unreachable_.at(node.id()));
    } else if (!address || node.away() || avoid.contains(CameraId(node.id()))) {
        call->reply = fail(Fault::Unavailable, "it is out of reach");
    }
    if (call->reply) {
        return call;
    }
    std::string bytes = request.SerializeAsString();
    bytesMoved_ += bytes.size();
    const auto take = [this, call](Result<proto::NodeReply> reply) {
        handBack([this, call, reply = std::move(reply)]() mutable {
            if (!reply && reply.error().fault == Fault::Unavailable) {
                unreachable_.emplace(call->node, reply.error());
            }
            bytesMoved_ += reply ? reply->ByteSizeLong() : 0;
            call->reply = std::move(reply);
        });
    };
    strand_.post(
        lifetime_.guard([this, id = node.id(), address, bytes = std::move(bytes), take]() mutable {
            lines_->ask(id, *address, std::move(bytes), take);
        }));
    return call;
}

Result<std::vector<Pending>> Client::gather(const std::vector<Pending>& calls, std::size_t enough,
                                            Duration grace) {
    const auto allDone = [&] {
        return std::ranges::all_of(calls,
                                   [](const Pending& each) { return each->reply.has_value(); });
    };
    CENTIPEDE_CHECK(wait(
        [&] {
            return allDone() ||
                   std::cmp_greater_equal(std::ranges::count_if(calls, &Call::isGood), enough);
        },
        1h));
    CENTIPEDE_CHECK(wait(allDone, grace));
    std::vector<Pending> good;
    std::ranges::copy_if(calls, std::back_inserter(good), &Call::isGood);
    // So that one which says nothing is waited for only once.
    for (const Pending& each : calls) {
        if (!each->reply && grace > Duration::zero()) {
            unreachable_.emplace(each->node, Error{Fault::Unavailable, "it is slow to answer"});
        }
    }
    return good;
}

proto::DriveRequest requestTo(proto::DriveRequest::Verb verb, const std::string& path) {
    proto::DriveRequest request;
    request.set_verb(verb);
    request.set_path(path);
    return request;
}

Result<bool> awaitScheme(Client& client, Duration limit) {
    for (Duration waited{}; waited < limit; waited += betweenAskings) {
        CENTIPEDE_TRY(const proto::DriveReply reply,
                      client.ask(requestTo(proto::DriveRequest::BOOK)));
        if (reply.scheme_ready()) {
            return true;
        }
        CENTIPEDE_CHECK(client.wait([] { return false; }, betweenAskings));
    }
    return false;
}

std::string failureAmong(const std::vector<Pending>& calls) {
    std::string text;
    for (const Pending& each : calls) {
        // A refusal says more than a silence does.
        if (each->reply && !*each->reply &&
            (text.empty() || each->reply->error().fault != Fault::Unavailable)) {
            text = fmt::format(". {}: {}", quote(each->node), each->reply->error().message);
        }
    }
    return text;
}

} // namespace centipede::drive
