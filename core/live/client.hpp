// A line to a site's coordinator, for people and for applicants. Its calls wait for the answer. One
// thread at a time.
#pragma once

#include "core/net/requester.hpp"
#include "core/net/runtime.hpp"
#include "core/node/leader_search.hpp"
#include "core/proto/wire.pb.h"

#include <future>

namespace centipede {

class SiteClient {
public:
    static Result<std::unique_ptr<SiteClient>> make(const Credentials& credentials,
                                                    Endpoint coordinator,
                                                    std::vector<Endpoint> standbys = {},
                                                    Duration patience = leaderPatience);

    /// Use `make`.
    explicit SiteClient(Endpoint coordinator) : coordinator_(std::move(coordinator)) {}
    SiteClient(const SiteClient&) = delete;
    SiteClient& operator=(const SiteClient&) = delete;
    ~SiteClient();

    /// Connects if need be. Each overview brings it the standbys anew.
    Result<proto::Frame> exchange(const proto::Frame& question, const std::stop_token& stop = {});
    /// Fails, in the coordinator's words, if the command was not carried out.
    Result<proto::Answer> ask(const proto::Command& command, const std::stop_token& stop = {});

private:
    void settle(Result<proto::Frame> answer);

    Endpoint coordinator_;
    std::vector<Endpoint> standbys_;
    Duration patience_ = leaderPatience;
    Runtime runtime_{1};
    Member member_;
    /// Only the strand touches these two.
    std::unique_ptr<Requester> requester_;
    std::optional<std::promise<Result<proto::Frame>>> awaited_;
};

proto::Command commandTo(proto::Command::Verb verb, const std::string& subject = {});

} // namespace centipede
