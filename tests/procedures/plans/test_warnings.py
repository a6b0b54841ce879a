"""The words on which safety hangs stand in their steps, in both languages. The rest of a step may be reworded."""

import pytest

from tests.procedures.plans.rows import rows, table

WARNINGS = """
installation ZJ2-100x145 oil           | thin; NO molybdenum disulphide | 薄; 严禁含二硫化钼
installation ZJ2-100x145 slit          | screw 1 is the first one clockwise | 顺时针第一颗为 1 号
installation ZJ2-100x145 back_off      | at least three; jacking holes | 至少三颗; 拆卸螺孔
installation ZJ2-100x145 insert        | without force; square; back to their own | 不得硬敲; 不得歪斜; 装回原孔
installation ZJ2-100x145 pass_third    | 1/3 M_a; torque wrench | 1/3 M_a; 力矩扳手
installation ZJ2-100x145 pass_half     | 1/2 M_a; torque wrench | 1/2 M_a; 力矩扳手
installation ZJ2-100x145 pass_full     | at M_a; torque wrench | ：M_a; 力矩扳手
installation ZJ2-100x145 check_pass    | round the circle; until no screw turns | 沿圆周; 直到没有螺钉再转动
installation ZJ2-100x145 protect       | rust preventive; cover | 防锈油; 防护罩
installation ZJ17A-15x25 pass_third    | 1/3 M_a; round nut | 1/3 M_a; 圆螺母
installation ZJ17A-15x25 check_nut     | until the nut no longer turns | 直到螺母不再转动
installation ZJ1-50x57 match           | flange's screws | 法兰螺钉
installation ZJ1-50x57 fit_flange      | designed class | 性能等级须与设计一致
installation ZJ1-50x57 flange_clear    | stands clear; no longer clamps | 未贴到端面; 不再夹紧
installation ZJ19-200x260 gap_s1       | S_1; three adjusting screws | S_1; 三颗调节螺钉
installation ZJ19-200x260 lock_s1      | three preload screws | 三颗预紧螺钉
installation ZJ19-200x260 into_hub     | from tilting | 不得歪斜
installation ZJ19-200x260 pass_30      | 30 % M_a | 30% M_a
installation ZJ19-200x260 pass_60      | 60 % M_a | 60% M_a
installation ZJ19-200x260 pass_100     | 100 % M_a | 100% M_a
installation ZJ19-200x260 connect_pump | rated above this pressure | 额定压力都须高于
installation ZJ19-200x260 pump         | gradually; met the adjusting screws | 逐渐; 接触调节螺钉
installation ZJ19-200x260 connect_pump | in line with the screws; pump stopped | 不得正对螺钉; 停泵后
installation ZJ19-200x260 pump         | NEVER above p_m; STOP the pump; beside | 严禁超过 p_m; 先停泵; 侧面
installation ZJ19-200x260 oil_pressure | MPa (bar ÷ 10) | MPa（bar ÷ 10）
installation ZJ19-200x260 release      | pressure off; Leave the port open | 卸掉油压; 保持敞开
installation ZJ19-200x260 drain        | 30 minutes; Do not fit the plug | 30 分钟; 不得装螺塞
installation ZJ19-200x260 full_load    | No full load for 6 hours | 6 小时内不得全载运转
installation Z7A-125x185/95 degrease      | dry; Do NOT oil | 晾干; 严禁涂油
installation Z7A-125x185/95 disc_shaft_in | NEVER tighten without it | 未装轴时严禁拧紧
installation Z7A-125x185/95 disc_tighten  | Not crosswise; small turn | 不要交叉拧紧; 一小段
installation Z7A-125x185/95 disc_gap      | even all round | 四周均匀
removal ZJ2-100x145 isolate          | lock out; nothing can turn the shaft | 上锁; 不会被任何力带动
removal ZJ2-100x145 support          | Take the weight; fall | 吊住或垫稳; 坠落
removal ZJ2-100x145 loosen           | Leave them in | 不要取下
removal ZJ2-100x145 jack             | Crosswise; beside a slit in turn | 对角逐级; 开缝两侧的依次
removal ZJ2-100x145 secure           | carries no load; Release any oil pressure | 不能承载; 卸掉油压
removal ZJ17A-15x25 loosen_nut       | Leave it on until | 松开之前不要取下
removal ZJ17A-15x25 tap_free         | soft hammer; Damage nothing | 软锤; 不得损伤
removal ZJ1-50x57 flange_off         | Once the screws are slack | 全部松弛后
removal ZJ19-200x260 gap_s           | S = 2 mm; no further | S = 2 mm; 不得多退
removal ZJ19-200x260 reconnect_pump  | Do not pump yet | 先不要注油
removal ZJ19-200x260 danger_zone     | DANGER; Nobody may stand on the oil-injection side; S = 0 | 注油侧; 不得有人
removal ZJ19-200x260 pump_apart      | From a safe place; gives no pressure | 在安全位置; 未规定拆卸油压
removal ZJ19-200x260 back_off_5      | gradually; about 5 mm | 慢慢; 约 5 mm
removal ZJ19-200x260 back_off_5      | Stop the pump; beside their line | 先停泵; 侧面
removal ZJ19-200x260 stop_pump       | Release whatever pressure is left | 卸掉剩余油压
removal Z7A-125x185/95 disc_loosen   | Leave ALL screws in; spring off | 不得取下任何螺钉; 弹出
check ZJ2-100x145 isolate            | lock out | 上锁
check ZJ2-100x145 match              | a missing screw is a finding | 螺钉缺失属于检查结果
check ZJ2-100x145 screws             | a sheared screw can still sit in its hole | 已断裂的螺钉可能仍留在孔中
check ZJ2-100x145 torque_pass        | never loosen first | 不要先松开
"""
CASES = [line.split(" | ") for line in table(WARNINGS)]


@pytest.mark.parametrize(("where", "english", "chinese"), CASES, ids=[case[0] for case in CASES])
def test_a_step_says_what_must_not_be_missed(where, english, chinese):
    procedure, designation, step = where.split()
    words = rows(procedure, designation)[step].words
    assert [phrase for phrase in english.split("; ") if phrase not in words["en"]] == []
    assert [phrase for phrase in chinese.split("; ") if phrase not in words["zh"]] == []
