/** English words that say nothing about a subject. */
export const FILLER = new Set(
  `a about above across actually after again against ago all almost already also although always am
an and another any anybody anyone anything anyway are aren around as at away back be because
been before behind being below best better between both but by came can cannot cant come could
couldn currently d did didn didnt do does doesn doesnt doing don done dont down during e each eg
either else enough especially etc even ever every everything everywhere few for from further g
get gets getting gimme give given go goes going gone gonna good got gotta great had has hasn
have haven having he hello help her here hey hi him his hmm how however i ie if im in including
inside instead into is isn isnt it its itself ive just keep keeps kind know last less let lets
like likely ll look looking looks lot m made make makes making many may maybe me might mine more
most much must my myself need needed needs neither never no nor not nothing now of off often oh
ok okay on once one only onto or other others otherwise our ours out over own per perhaps please
pls pretty probably put quite rather re really right s said same say says see seem seems several
shall she should shouldn since so some somebody someone something sometimes somewhere soon sorry
still stuff such sure t take tell than thank thanks that thats the their them then there these
they thing things think this those though three through thus to too tried try trying two under
unless until up upon us use used uses using ve versus very via vs w want wanted wants was wasn
way we well went were what whatever whats when whenever where whether which while who whole whom
whose why will with within without won would wouldn yeah yep yes yet you your yours`.split(/\s/),
);

/** The same for Chinese and Japanese. */
export const UNSPACED_FILLER =
  /用户|需要|使用|可以|一个|一下|如何|怎么|什么|进行|場合|必要|利用|[的了是和与或我你这那个把帮吗呢吧]/g;
