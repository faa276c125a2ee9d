/** English words that say nothing about a subject. */
export const FILLER = new Set(
  `a about above across actually after again against ago all almost already also although always am an and another
any anybody anyone anything anyway are aren around as at away back be because been before behind being below best
better between both but by came can cannot cant come could couldn currently d did didn didnt do does doesn doesnt
doing don done dont down during e each eg either else enough especially etc even ever every everything everywhere
few for from further g get gets getting gimme give given go goes going gone gonna good got gotta great had has
hasn have haven having he hello help her here hey hi him his hmm how however i ie if im in including inside
instead into is isn isnt it its itself ive just keep keeps kind know last less let lets like likely ll look
looking looks lot m made make makes making many may maybe me might mine more most much must my myself need needed
needs neither never no nor not nothing now of off often oh ok okay on once one only onto or other others otherwise
our ours out over own per perhaps please pls pretty probably put quite rather re really right s said same say says
see seem seems several shall she should shouldn since so some somebody someone something sometimes somewhere soon
sorry still stuff such sure t take tell than thank thanks that thats the their them then there these they thing
things think this those though three through thus to too tried try trying two under unless until up upon us use
used uses using ve versus very via vs w want wanted wants was wasn way we well went were what whatever whats when
whenever where whether which while who whole whom whose why will with within without won would wouldn yeah yep yes
yet you your yours`.split(/\s/),
);

/** The same for Chinese and Japanese. */
export const UNSPACED_FILLER =
  /用户|需要|使用|可以|一个|一下|如何|怎么|什么|进行|場合|必要|利用|[的了是和与或我你这那个把帮吗呢吧]/g;

/** Words of everyday programming talk in Chinese, Japanese, Korean and Russian. */
export const COMMON_IN_OTHER_SCRIPTS = `文件 代码 函数 方法 错误 问题 修改 添加 删除 创建 生成 更新 设置
配置 运行 执行 测试 检查 查看 显示 输入 输出 返回 请求 处理 操作 功能 内容 信息 数据 名称 类型 参数 对象 结果
时间 状态 系统 项目 程序 脚本 服务 页面 列表 默认 当前 所有 其他 开始 成功 失败 如果 没有 不能 是否 通过 支持
提供 实现 获取 选择 保存 提交 管理 相关 自动 注意 说明 描述 编辑 目录 路径 版本 变量 字段 字符 格式 任务 工具
作成 修正 変更 追加 削除 確認 実行 設定 表示 処理 関数 方法 問題 情報 対応 説明 エラー ファイル コード データ
テスト ユーザー パス 파일 코드 함수 오류 에러 수정 추가 삭제 생성 확인 실행 설정 사용 사용자 요청 작업 내용
합니다 입니다 하세요 해줘 하는 하고 에서 으로 있는 경우 и в не на что как это для по из или если при так но от
все есть был его она они мне нужно надо можно пожалуйста когда чтобы только также файл код функция ошибка данные
добавить удалить изменить создать сделать исправить проверить пользователь использовать значение строка`;
