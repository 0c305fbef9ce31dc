#include "core/live/client.hpp"

#include "core/base/text.hpp"
#include "core/node/messages.hpp"

namespace centipede {

Result<std::unique_ptr<SiteClient>> SiteClient::make(const Credentials& credentials,
                                                     Endpoint coordinator,
                                                     std::vector<Endpoint> standbys,
                                                     Duration patience) {
    auto client = std::make_unique<SiteClient>(std::move(coordinator));
    client->standbys_ = std::move(standbys);
    client->patience_ = patience;
    CENTIPEDE_TRY(client->member_, client->runtime_.join(credentials));
    return client;
}

SiteClient::~SiteClient() {
    if (member_.strand != nullptr) {
        runOn(*member_.strand, [this] { requester_.reset(); });
    }
}

void SiteClient::settle(Result<proto::Frame> answer) {
    if (!answer) {
        requester_.reset();
    }
    if (auto promise = std::exchange(awaited_, std::nullopt)) {
        promise->set_value(std::move(answer));
    }
}

Result<proto::Frame> SiteClient::exchange(const proto::Frame& question,
                                          const std::stop_token& stop) {
    std::future<Result<proto::Frame>> future;
    runOn(*member_.strand, [&] {
        future = awaited_.emplace().get_future();
        if (!requester_) {
            requester_ = std::make_unique<Requester>(
                *member_.strand,
                dialCoordinator(*member_.strand, *member_.transport, coordinator_, standbys_,
                                patience_),
                [this](const Error& why) {
                    settle(why.fault == Fault::Refused
                               ? std::unexpected(why)
                               : fail(why.fault, "could not reach the coordinator at {}: {}",
                                      printable(formatEndpoint(coordinator_)), why.message));
                });
        }
        requester_->ask(question, [this](proto::Frame& answer) { settle(std::move(answer)); });
    });
    const std::stop_callback onStop(stop, [this] {
        runOn(*member_.strand, [this] { settle(fail(Fault::Cancelled, "cancelled")); });
    });
    return future.get();
}

Result<proto::Answer> SiteClient::ask(const proto::Command& command, const std::stop_token& stop) {
    proto::Frame frame;
    *frame.mutable_command() = command;
    CENTIPEDE_TRY(proto::Frame reply, exchange(frame, stop));
    if (reply.answer().has_overview()) {
        standbys_ = coordinatorsIn(reply.answer().overview().charter().replication());
    }
    if (!reply.answer().error().empty()) {
        return fail(Fault::BadInput, "{}", printable(reply.answer().error(), 1000));
    }
    return std::move(*reply.mutable_answer());
}

proto::Command commandTo(proto::Command::Verb verb, const std::string& subject) {
    proto::Command command;
    command.set_verb(verb);
    command.set_subject(subject);
    return command;
}

} // namespace centipede
